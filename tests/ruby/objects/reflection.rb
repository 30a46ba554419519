# Hooks, Method objects, bindings and copies.
class Plugin
  def self.inherited(child) = puts("inherited by #{child}")
  def self.method_added(name) = puts("added #{name}")
end

class Search < Plugin #=> inherited by Search
  def find(term, limit = 5, *tags, exact: false) = term #=> added find
  alias lookup find #=> added lookup
end

finder = Search.new.method(:lookup)
p [finder.name, finder.original_name, finder.owner, finder.arity, finder.source_location]
#=> [:lookup, :find, Search, -2, ["reflection.rb", 8]]
p finder.parameters #=> [[:req, :term], [:opt, :limit], [:rest, :tags], [:key, :exact]]
p (finder >> :upcase.to_proc).call("tea") #=> "TEA"
p((finder.unbind.bind(1) rescue $!)) #=> #<TypeError: bind argument must be an instance of Search>
p ->(a, b, c) { a + b + c }.curry[1][2, 3] #=> 6

def scope(secret) = binding
inside = scope(3)
inside.eval("doubled = secret * 2")
inside.local_variable_set(:secret, 4)
p [inside.local_variables.sort, inside.eval("[secret, doubled]")] #=> [[:doubled, :secret], [4, 6]]

original = Object.new
original.instance_variable_set(:@b, 1)
original.instance_variable_set(:@a, 2)
def original.hello = :hi
p [original.freeze.clone.hello, original.dup.respond_to?(:hello), original.dup.frozen?]
#=> [:hi, false, false]
p original.dup.tap { it.remove_instance_variable(:@b) }.instance_variables #=> [:@a]
p((original.instance_variable_get("b") rescue $!))
#=> #<NameError: 'b' is not allowed as an instance variable name>
p "text".dup.tap { it.instance_variable_set(:@note, 1) }.dup.instance_variables #=> [:@note]
p Class.new { def name_of = __method__ }.new.name_of #=> :name_of
