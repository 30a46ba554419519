# Keywords are separate from positional hashes, and ** converts an object through to_hash.
class Preferences
  def to_hash = { seat: :window, meal: :none }
end

def book(flight, seat: :any, **extras) = [flight, seat, extras]
def legacy(flight, options = {}) = [flight, options]
def insure(value:, currency:, excess: value / 10) = "#{value} #{currency}, excess #{excess}"

def attempt
  p yield
rescue ArgumentError, TypeError => e
  puts "#{e.class}: #{e.message}"
end

attempt { book("ZX1") }
attempt { book("ZX1", **Preferences.new) }
attempt { book("ZX1", **Preferences.new, seat: :aisle, "bags" => 2) }
attempt { book("ZX1", Preferences.new) }
attempt { book("ZX1", { seat: :aisle }) }
attempt { book("ZX1", **Object.new) }
attempt { book("ZX1", **nil) }
attempt { legacy("ZX2", :seat => :aisle, lounge: true) }
attempt { legacy("ZX2", **{}) }

value = 900
currency = "EUR"
attempt { insure(value:, currency:) }
attempt { insure }
attempt { insure(value:, currency:, pets: 1) }
attempt { insure(900, currency:) }
p(flight: "ZX3", stops: 0)

#=> ["ZX1", :any, {}]
#=> ["ZX1", :window, {meal: :none}]
#=> ["ZX1", :aisle, {meal: :none, "bags" => 2}]
#=> ArgumentError: wrong number of arguments (given 2, expected 1)
#=> ArgumentError: wrong number of arguments (given 2, expected 1)
#=> TypeError: no implicit conversion of Object into Hash
#=> ["ZX1", :any, {}]
#=> ["ZX2", {seat: :aisle, lounge: true}]
#=> ["ZX2", {}]
#=> "900 EUR, excess 90"
#=> ArgumentError: missing keywords: :value, :currency
#=> ArgumentError: unknown keyword: :pets
#=> ArgumentError: missing keyword: :value
#=> {flight: "ZX3", stops: 0}
