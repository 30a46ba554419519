# A class macro wraps methods with alias_method, and __method__ reports the defining name.
class Kiosk
  def self.prepare(*names, &setup)
    names.each do |name|
      alias_method :"plain_#{name}", name
      define_method(name, setup)
      alias_method :"setup_#{name}", name
      define_method(name) do |*args|
        send(:"setup_#{name}")
        send(:"plain_#{name}", *args)
      end
    end
  end

  def sell_day_pass(count = 1)
    "#{count} x #{@product} via #{__method__}"
  end

  def sell_night_bus_ticket
    "#{@product} via #{__method__}, called as #{__callee__}"
  end

  prepare :sell_day_pass, :sell_night_bus_ticket do
    @product = __method__.to_s.split("_").drop(1).join("-")
  end
end

kiosk = Kiosk.new
puts kiosk.sell_day_pass
puts kiosk.sell_night_bus_ticket
puts kiosk.sell_day_pass(4)
puts kiosk.plain_sell_night_bus_ticket
p Kiosk.instance_methods(false).sort
p kiosk.method(:plain_sell_day_pass).original_name
p __method__

#=> 1 x day-pass via sell_day_pass
#=> night-bus-ticket via sell_night_bus_ticket, called as plain_sell_night_bus_ticket
#=> 4 x day-pass via sell_day_pass
#=> day-pass via sell_night_bus_ticket, called as plain_sell_night_bus_ticket
#=> [:plain_sell_day_pass, :plain_sell_night_bus_ticket, :sell_day_pass, :sell_night_bus_ticket, :setup_sell_day_pass, :setup_sell_night_bus_ticket]
#=> :sell_day_pass
#=> nil
