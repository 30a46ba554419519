user = { name: nil, names: [] }
user[:name].upcase
