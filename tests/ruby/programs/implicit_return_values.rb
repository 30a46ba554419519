# A method returns its last expression, so each, map, inject, if and puts give different results.
def with_each(pairs)
  text = +""
  pairs.each { |pair| text << pair.join("=") << ";" }
end

def with_map(pairs)
  pairs.map do |pair|
    pair.join("=")
  end.join(";")
end

def with_inject(pairs) = pairs.inject(+"") { |text, pair| text << pair.join("=") << ";" }

def announces(weight)
  puts "heavy" if weight > 10
end

def grade(weight)
  if weight > 10 then :heavy
  elsif weight > 5 then :medium
  end
end

def rescued(text)
  Integer(text)
rescue ArgumentError
  :unreadable
ensure
  :discarded
end

parcels = [["tea", 2], ["salt", 11]]
p with_each(parcels)
puts with_each(parcels)
puts with_map(parcels), with_inject(parcels)
p announces(11), announces(1)
p [11, 6, 1].map { |weight| grade(weight) }
p rescued("12"), rescued("twelve")
p((def later; end), (while false do end), (:truthy if "".upcase))
puts [], [nil], nil

#=> [["tea", 2], ["salt", 11]]
#=> tea
#=> 2
#=> salt
#=> 11
#=> tea=2;salt=11
#=> tea=2;salt=11;
#=> heavy
#=> nil
#=> nil
#=> [:heavy, :medium, nil]
#=> 12
#=> :unreadable
#=> :later
#=> nil
#=> :truthy
#=>
#=>
