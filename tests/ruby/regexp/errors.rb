# A faulty source is refused when the Regexp is made, and a hopeless search ends in an error.
["(", ")", "[a", "[b-a]", "*", "\\", "(?<=a*)", "(?<1>a)", "\\1", "\\k<n>", "\\g<n>", "(?<n>a)\\1", "(?z)",
 "\\p{Nope}", "a{100001}", "\\xE3", "\\u12"].each { |source| p((Regexp.new(source) rescue $!)) }
#=> #<RegexpError: end pattern with unmatched parenthesis: /(/>
#=> #<RegexpError: unmatched close parenthesis: /)/>
#=> #<RegexpError: premature end of char-class: /[a/>
#=> #<RegexpError: empty range in char class: /[b-a]/>
#=> #<RegexpError: target of repeat operator is not specified: /*/>
#=> #<RegexpError: too short escape sequence: /\/>
#=> #<RegexpError: invalid pattern in look-behind: /(?<=a*)/>
#=> #<RegexpError: invalid group name <1>: /(?<1>a)/>
#=> #<RegexpError: invalid backref number/name: /\1/>
#=> #<RegexpError: undefined name <n> reference: /\k<n>/>
#=> #<RegexpError: undefined name <n> reference: /\g<n>/>
#=> #<RegexpError: numbered backref/call is not allowed. (use name): /(?<n>a)\1/>
#=> #<RegexpError: undefined group option: /(?z)/>
#=> #<RegexpError: invalid character property name {Nope}: /\p{Nope}/>
#=> #<RegexpError: too big number for repeat range: /a{100001}/>
#=> #<RegexpError: too short escaped multibyte character: /\xE3/>
#=> #<RegexpError: invalid Unicode escape: /\u12/>
p((Regexp.new("a", "z") rescue $!)) #=> #<ArgumentError: unknown regexp option: z>
p((Regexp.allocate.source rescue $!)) #=> #<TypeError: uninitialized Regexp>
p ("a" * 5000 + "!").match?(/\A(a+)+\z/) #=> false
p((Regexp.new('\A(a*)*\1\z', timeout: 0.01).match?("a" * 5000 + "!") rescue $!))
#=> #<Regexp::TimeoutError: regexp match timeout>
p((Regexp.new("a", timeout: 0) rescue $!)) #=> #<ArgumentError: invalid timeout: 0>
