# Everyday mistakes raise the usual error classes with the usual messages.
class Ticket; end
class SoldOut < StandardError
  def initialize(message = "no seats left") = super
end

def seats(row, count = 1) = row * count

mistakes = {
  "string as range end" => -> { (1.."5\n").to_a },
  "radix on a string" => -> { "12".to_s(2) },
  "count with a number" => -> { "1101".count(1) },
  "chomp at end of input" => -> { nil.chomp },
  "append to nil" => -> { nil << "x" },
  "string minus" => -> { "5" - 1 },
  "number plus string" => -> { 5 + "1" },
  "argument to new" => -> { Ticket.new("A1") },
  "too few arguments" => -> { seats },
  "strict integer" => -> { Integer("4 seats") },
  "mixed comparison" => -> { 3 > "2" },
  "misspelt name" => -> { seets },
  "unknown constant" => -> { Tiket },
  "bare class" => -> { raise StandardError },
  "default message" => -> { raise SoldOut },
  "plain string" => -> { fail "doors closed" }
}

mistakes.each do |title, mistake|
  mistake.call
rescue => e
  puts "#{title} -> #{e.class}: #{e.message}"
end

begin
  begin
    raise Exception, "fire alarm"
  rescue => e
    puts "not reached"
  end
rescue Exception => e
  puts "outer handler: #{e}"
end

#=> string as range end -> ArgumentError: bad value for range
#=> radix on a string -> ArgumentError: wrong number of arguments (given 1, expected 0)
#=> count with a number -> TypeError: no implicit conversion of Integer into String
#=> chomp at end of input -> NoMethodError: undefined method 'chomp' for nil
#=> append to nil -> NoMethodError: undefined method '<<' for nil
#=> string minus -> NoMethodError: undefined method '-' for an instance of String
#=> number plus string -> TypeError: String can't be coerced into Integer
#=> argument to new -> ArgumentError: wrong number of arguments (given 1, expected 0)
#=> too few arguments -> ArgumentError: wrong number of arguments (given 0, expected 1..2)
#=> strict integer -> ArgumentError: invalid value for Integer(): "4 seats"
#=> mixed comparison -> ArgumentError: comparison of Integer with String failed
#=> misspelt name -> NameError: undefined local variable or method 'seets' for main
#=> unknown constant -> NameError: uninitialized constant Tiket
#=> bare class -> StandardError: StandardError
#=> default message -> SoldOut: no seats left
#=> plain string -> RuntimeError: doors closed
#=> outer handler: fire alarm
