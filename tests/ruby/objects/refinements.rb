# A refinement holds from `using` to the end of the file, and nowhere before.
module Shouting
  refine String do
    def shout = "#{upcase}!"
    def size = super * 10
  end
end

def before = "a".respond_to?(:shout)

using Shouting

p ["a".shout, "ab".size, %w[b].map(&:shout), "c".send(:shout)] #=> ["A!", 20, ["B!"], "C!"]
p before #=> false
p Module.used_modules #=> [Shouting]
