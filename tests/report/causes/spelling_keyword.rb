def ship(parcel, express: false, weight: 1) = [parcel, express, weight]

ship(:box, wieght: 3)
