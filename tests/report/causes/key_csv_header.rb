require "csv"

rows = CSV.parse("item,qty\ntea,2\n", headers: true)
row = rows.first
puts row["Qty"].strip
