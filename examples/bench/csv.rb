# Writes a table as CSV and reads it back, with headers and without.
require "csv"
size = Integer(ARGV[0] || 40_000)

text = CSV.generate do |csv|
  csv << %w[id name city amount]
  size.times { |n| csv << [n, n % 10 == 0 ? "Doe, \"J\" #{n}" : "name#{n}", "city#{n % 50}", n * 0.5] }
end

totals = Hash.new(0)
CSV.parse(text, headers: true) { |row| totals[row["city"]] += row["amount"].to_f }
puts totals.values.max, CSV.parse(text).sum { |row| row[1].size }
