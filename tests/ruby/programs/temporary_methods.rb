# alias, undef and a duplicated class make a method exist only while a block runs.
module Zoning
  def stored_zone = @zone

  def in_zone(name)
    @zone = name
    singleton_class.class_eval { alias zone stored_zone }
    yield
  ensure
    singleton_class.class_eval { undef zone }
  end

  def in_copy(name, &block)
    dup.tap { |copy| copy.define_singleton_method(:zone) { name } }.instance_eval(&block)
  end

  def route(path) = routes << "#{zone}/#{path}"
  def routes = @routes ||= []
end

class Tram
  extend Zoning

  in_zone "east" do
    route "market"
    route "quay"
  end
  p respond_to?(:zone)

  in_copy("west") { route "park"; p name }
end

p Tram.routes

begin
  Tram.route("depot")
rescue NameError => e
  puts "#{e.class}: #{e.message}"
end

class Vehicle; def bell = "ding"; end
class Trolley < Vehicle; def bell = "clang"; end
Trolley.remove_method(:bell)
p Trolley.new.bell
Trolley.undef_method(:bell)
p Trolley.new.respond_to?(:bell), Vehicle.new.bell

#=> false
#=> nil
#=> ["east/market", "east/quay", "west/park"]
#=> NameError: undefined local variable or method 'zone' for class Tram
#=> "ding"
#=> false
#=> "ding"
