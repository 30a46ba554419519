# A Regexp as an object: how it is made, shown and compared.
p Regexp.new("a/b\n", "im"), /a/mix.to_s, /(?i:a)/.to_s, /(?i:a)|(b)/.to_s, /x#{/y/i}/, /\//.source
#=> /a\/b
#=> /mi
#=> "(?mix:a)"
#=> "(?i-mx:a)"
#=> "(?-mix:(?i:a)|(b))"
#=> /x(?i-mx:y)/
#=> "/"
p Regexp.union("a.b", /c/i), Regexp.union([]), Regexp.union(:a), Regexp.escape("1 + [2]\n")
#=> /a\.b|(?i-mx:c)/
#=> /(?!)/
#=> /a/
#=> "1\\ \\+\\ \\[2\\]\\n"
p(/a/ == Regexp.new("a"), /a/ == /a/i, /a/.hash == /a/.dup.hash, /a/.frozen?, /a/ix.options, /a/ === :a, /a/ === 1)
#=> true
#=> false
#=> true
#=> true
#=> 3
#=> true
#=> false
p(/(?<a>.)(?<b>.)(?<a>.)/.named_captures, Regexp.linear_time?(/a+/), Regexp.linear_time?(/(a)\1/))
#=> {"a" => [1, 3], "b" => [2]}
#=> true
#=> false
p /a b/x.source.frozen?, /a b/x.source.delete!(" ")
#=> false
#=> "ab"
