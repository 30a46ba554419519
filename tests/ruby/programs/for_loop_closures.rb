# A for variable is shared by every closure made in the loop, while each gives a fresh one.
class Lift
  for floor in %w[cellar lobby roof]
    label = floor.upcase
    define_method("shared_#{floor}") { "#{floor}/#{label}" }
  end
  LAST_SEEN = floor

  %w[cellar lobby roof].each do |stop|
    define_method(:"own_#{stop}") { stop }
  end
  STOP_VISIBLE = defined?(stop)
end

lift = Lift.new
%w[cellar lobby roof].each do |name|
  puts "#{name}: shared=#{lift.send("shared_#{name}")} own=#{lift.send("own_#{name}")}"
end
p Lift::LAST_SEEN, Lift::STOP_VISIBLE
p Lift.instance_methods(false).sort

readers = []
result = for weight in 10..12 do readers << -> { weight } end
p result, readers.map(&:call)
weight = 99
p readers.map(&:call)

for code, metres in { a: 3, b: 7 }
  puts "#{code} is #{metres} m up"
end
p [code, metres]

#=> cellar: shared=roof/ROOF own=cellar
#=> lobby: shared=roof/ROOF own=lobby
#=> roof: shared=roof/ROOF own=roof
#=> "roof"
#=> nil
#=> [:own_cellar, :own_lobby, :own_roof, :shared_cellar, :shared_lobby, :shared_roof]
#=> 10..12
#=> [12, 12, 12]
#=> [99, 99, 99]
#=> a is 3 m up
#=> b is 7 m up
#=> [:b, 7]
