# Reading, storing and deleting entries, and what stands in for a missing one.
h = { a: 1, "b" => 2, 3 => nil }
p [h[:a], h[:z], h.fetch(3, :unused), h.fetch(:z, 0), h.fetch(:z) { |key| key }, h.values_at("b", :z)]
#=> [1, nil, nil, 0, :z, [2, nil]]
error = (h.fetch("z") rescue $!)
p [error, error.key, error.receiver.equal?(h)] #=> [#<KeyError: key not found: "z">, "z", true]
p((h.fetch("long" * 30) rescue $!.message.size)) #=> 80
p((h.fetch_values(:a, :y) rescue $!)) #=> #<KeyError: key not found: :y>
p [h.key?(3), h.value?(2.0), h.key(2), h.assoc(3.0), h.rassoc(1), [:a, "b"].map(&h)]
#=> [true, true, "b", [3, nil], [:a, 1], [1, 2]]
p [h.delete("b"), h.delete(:z) { :absent }, h.shift, h, {}.shift] #=> [2, :absent, [:a, 1], {3 => nil}, nil]
lists = Hash.new { |hash, key| hash[key] = [] }
lists[:x] << 1
p [lists.dig(:x, 0), lists.default, lists.default(:y), lists] #=> [1, nil, [], {x: [1], y: []}]
lists.default = 5
p [lists[:z], lists.default_proc] #=> [5, nil]
p(((lists.default_proc = ->(only) {}) rescue $!)) #=> #<TypeError: default_proc takes two arguments (2 for 1)>
