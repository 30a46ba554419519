# Strings of source run through eval, class_eval and instance_eval in the scope they are given.
rate = 3
formula = "rate * 14"
lazy = -> { eval(formula) }
p lazy.call
rate = 5
p lazy.call

eval("rate += 1; fresh = 2")
p rate, defined?(fresh)

class Meter
  NAMING = %q{__method__.to_s.tr("_", " ")}

  def initialize = @units = 120
  def peak_rate = eval(NAMING)
  def scope(discount) = binding

  define_method(:doubled, -> { eval("@units * 2") })

  { day: 2, night: 1 }.each do |period, price|
    class_eval <<~RUBY, __FILE__, __LINE__ + 1
      def #{period}_cost = [@units * #{price}, __LINE__]
    RUBY
  end
end

meter = Meter.new
p meter.peak_rate, meter.doubled, meter.day_cost, meter.night_cost
p meter.instance_eval("@units - rate")
p eval("@units - discount", meter.scope(20))
p eval("self", TOPLEVEL_BINDING)

lines = ["def greeting", "  salute", "end"]
eval(lines.insert(1, "  salute = 'good evening'").join("\n"))
p greeting

["def half(", "[1].each(&:to_s) { }"].each do |source|
  eval(source)
rescue SyntaxError => e
  puts "#{e.class} (a #{e.class.superclass})"
end

#=> 42
#=> 70
#=> 6
#=> nil
#=> "peak rate"
#=> 240
#=> [240, 23]
#=> [120, 23]
#=> 114
#=> 100
#=> main
#=> "good evening"
#=> SyntaxError (a ScriptError)
#=> SyntaxError (a ScriptError)
