def book(passenger, origin, destination, seats = 1, *extras, cabin:, **notes, &confirm)
  origin = origin.upcase
  raise ArgumentError, "no flights from #{origin}"
end

book({ name: "Ada Lovelace", born: 1815, titles: ["Countess of Lovelace", "Enchantress of Number"] },
     "london", "Trondheim", 2, :meal, :bag, cabin: :first, note: "window") { }
