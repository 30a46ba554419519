# Equality, order and containment.
p ["a" == "a".b, "é" == "é".b, "a".eql?(:a), "a".hash == "a".b.hash] #=> [true, false, false, true]
p ["a" <=> "b", "ab" <=> "a", "a" <=> "a", "a" <=> 1, "é" <=> "é".b] #=> [-1, 1, 0, nil, 1]
p ["aB".casecmp("Ab"), "É".casecmp("é"), "a".casecmp(1), "É".casecmp?("é"), "ß".casecmp?("SS")]
#=> [0, -1, nil, true, true]
p ["hello".include?("ell"), "a".include?(""), "é".include?("\xa9"), "a".include?("ab")]
#=> [true, true, false, false]
p ["a.rb".end_with?(".c", ".rb"), "é".end_with?("\xa9"), "a".end_with?] #=> [true, false, false]
p(("a".include?(1) rescue $!)) #=> #<TypeError: no implicit conversion of Integer into String>
