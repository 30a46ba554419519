# Constants and class variables are found lexically, then by inheritance, and caches notice changes.
module Outer
  DEPTH = 1
  class Base
    SHARED = :base
    @@count = 0
    def self.count = @@count += 1
  end

  class Inner < Base
    def depth = DEPTH
    def shared = SHARED
    def self.const_missing(name) = "no #{name}"
  end
end

inner = Outer::Inner.new
p [inner.depth, inner.shared] #=> [1, :base]
Outer::Inner::DEPTH = 2
Outer::Inner.include(Module.new { const_set(:SHARED, :mixed) })
p [inner.depth, inner.shared] #=> [2, :mixed]
p Outer::Inner::OTHER #=> "no OTHER"
p((Outer::Base::String rescue $!)) #=> #<NameError: uninitialized constant Outer::Base::String>
Outer.private_constant :DEPTH
p((Outer::DEPTH rescue $!)) #=> #<NameError: private constant Outer::DEPTH referenced>
p [Outer::Base.count, Outer::Inner.count] #=> [1, 2]
p((eval("@@count") rescue $!)) #=> #<RuntimeError: class variable access from toplevel>

# One class body, run for two objects, has two sets of constants.
readers = %i[a b].map do |name|
  $name = name
  Object.new.tap do |object|
    class << object
      NAME = $name
      def name = NAME
    end
  end
end
p readers.map(&:name) #=> [:a, :b]
p [defined?(Outer::Base), defined?(Nowhere), defined?(inner.depth), defined?(yield), defined?(@x), defined?(x = 1)]
#=> ["constant", nil, "method", nil, nil, "assignment"]
