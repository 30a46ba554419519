def parse(text) = Float(text)

def load_price(row)
  parse(row[1])
rescue ArgumentError
  raise "cannot load a price"
end

def load_all(rows) = rows.map { |row| load_price(row) }

load_all([%w[tea 3], %w[milk n/a]])
