# Replacing one character leaves the last match, as any `gsub` does.
p "a-é-b-".gsub("-", "→→") #=> "a→→é→→b→→"
p [$~.pre_match, $&] #=> ["a-é-b", "-"]
p "--a".gsub("-", "") #=> "a"
p "abc".gsub("-", "x"), $~
#=> "abc"
#=> nil
