require "date"

born = {month: 1}
year = born[:year]
Date.new(year, 1, 1)
