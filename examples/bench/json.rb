# Generates and parses JSON documents.
require "json"
size = Integer(ARGV[0] || 400)

orders = Array.new(200) do |n|
  lines = Array.new(3) { |line| { "sku" => "A-#{n}-#{line}", "price" => n * 0.25 + line, "gift" => line == 1 } }
  { "id" => n, "customer" => { "name" => "Name \"#{n}\"", "city" => "Tromsø" }, "lines" => lines, "note" => nil }
end

total = 0
size.times do |round|
  text = round.even? ? JSON.generate(orders) : JSON.pretty_generate(orders)
  total += JSON.parse(text).sum { |order| order["lines"].sum { |line| line["price"] } }
end
puts total
