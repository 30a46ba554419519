# Calls with keywords, defaults, splats and forwarded blocks.
size = Integer(ARGV[0] || 700_000)

def price(amount, tax: 20, discount: 0) = amount + amount * tax / 100 - discount
def pad(value, width = 4, fill = 1) = value + width * fill
def total(*amounts) = amounts.size + amounts.first
def relay(*arguments, **options) = price(*arguments, **options)
def twice(value, &block) = once(value, &block) + once(value, &block)
def once(value) = yield(value)

pair = [3, 4]
sum = 0
size.times do |n|
  sum += price(n) + price(n, discount: 3) + price(n, tax: 5, discount: 1)
  sum += pad(n) + pad(n, 2) + total(n, *pair) + relay(n, tax: 7) + twice(n) { |value| value % 3 }
end
puts sum
