# Method objects describe their parameters and location, and a binding supplies the values.
class Loom
  def weave(pattern, rows = 10, *colours, edge, width:, tight: false, **notes, &done)
    method(__method__).parameters.reject { |kind, _| kind == :block }.each do |kind, name|
      puts "  #{kind} #{name} = #{binding.local_variable_get(name).inspect}"
    end
  end

  def rest; end
  def relay(...) = weave(...)
  attr_accessor :tension
end

loom = Loom.new
loom.weave("twill", :hem, width: 40)
puts "--"
loom.relay("plain", 3, :red, :blue, :fringe, width: 9, yarn: "silk")

%i[weave rest relay tension tension=].each do |name|
  found = Loom.instance_method(name)
  file, line = found.source_location
  puts "#{found.name}: arity #{found.arity}, #{File.basename(file)}:#{line}, #{found.parameters.map(&:first)}"
end

p proc { |a, (b, c), d = 1| }.parameters
p lambda { |a, key: 1| }.parameters
p [].method(:push).source_location
p loom.method(:puts).owner

line = loom.method(:relay).source_location.last
puts File.readlines(__FILE__)[line - 1].strip

#=>   req pattern = "twill"
#=>   opt rows = 10
#=>   rest colours = []
#=>   req edge = :hem
#=>   keyreq width = 40
#=>   key tight = false
#=>   keyrest notes = {}
#=> --
#=>   req pattern = "plain"
#=>   opt rows = 3
#=>   rest colours = [:red, :blue]
#=>   req edge = :fringe
#=>   keyreq width = 9
#=>   key tight = false
#=>   keyrest notes = {yarn: "silk"}
#=> weave: arity -4, method_parameters.rb:3, [:req, :opt, :rest, :req, :keyreq, :key, :keyrest, :block]
#=> rest: arity 0, method_parameters.rb:9, []
#=> relay: arity -1, method_parameters.rb:10, [:rest, :keyrest, :block]
#=> tension: arity 0, method_parameters.rb:11, []
#=> tension=: arity 1, method_parameters.rb:11, [:req]
#=> [[:opt, :a], [:opt, nil], [:opt, :d]]
#=> [[:req, :a], [:key, :key]]
#=> nil
#=> Kernel
#=> def relay(...) = weave(...)
