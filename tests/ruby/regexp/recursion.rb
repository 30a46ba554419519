# Subexpression calls nest to any depth; absent groups and back-references by level.
nested = "(" * 500 + ")" * 500
p nested[/(?<p>\(\g<p>*\))/].size, "#{nested}(".match?(/\A(?<p>\(\g<p>*\))\z/)
#=> 1000
#=> false
sum = /\A(?<sum>\g<term>(?:\+\g<term>)*)(?<term>\d+|\(\g<sum>\)|\[\g<sum>,\g<sum>\]){0}\z/
p ["1+(2+[3,4+5])", "1+(2+[3])"].map { sum.match?(_1) } #=> [true, false]
p %w[réér level lever].grep(/\A(?<m>|.|(?<c>.)\g<m>\k<c+0>)\z/) #=> ["réér", "level"]
p "a <b <c>> d".match(/(?<=\s)<(?:[^<>]++|\g<0>|(<\w>))*?>(?!>)/).to_a #=> ["<b <c>>", "<c>"]
p "xfoox".scan(/(?~foo)/), "ab\r\nc"[/(?~\r?\n)/], "aaaa".match(/(a\1?){2}/), "abcd".rindex(/b.\G/, 3)
#=> ["xfo", "ox", ""]
#=> "ab\r"
#=> #<MatchData "aa" 1:"a">
#=> 1
