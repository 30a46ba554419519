# MatchData, and the variables that read the last one.
text = +"né le 2024-05!"
match = /(?<year>\d+)-(?<month>\d+)(?<day>-\d+)?/.match(text)
text.clear
p match, match[:year], match[-2], match[1..], match.values_at(0, :day), match.named_captures(symbolize_names: true)
#=> #<MatchData "2024-05" year:"2024" month:"05" day:nil>
#=> "2024"
#=> "05"
#=> ["2024", "05", nil]
#=> ["2024-05", nil]
#=> {year: "2024", month: "05", day: nil}
p match.offset(:month), match.byteoffset(:month), match.begin(3), match.pre_match, match.string.frozen?
#=> [11, 13]
#=> [12, 14]
#=> nil
#=> "né le "
#=> true
p((match[:hour] rescue $!), (match.end(4) rescue $!))
#=> #<IndexError: undefined group name reference: hour>
#=> #<IndexError: index 4 out of matches>
match => { year:, month: }
p [year, month] #=> ["2024", "05"]

"one two" =~ /(n)(e)(x)?/
p [$~[0], $1, $3, $&, $`, $', $+, Regexp.last_match(2)] #=> ["ne", "n", nil, "ne", "o", " two", "e", "e"]
"one".match?(/z/)
p $1 #=> "n"
def elsewhere = "z" =~ /(z)/
elsewhere
p $1 #=> "n"
"one" =~ /z/
p [$~, $1, $&] #=> [nil, nil, nil]
"a.b".sub(".", "")
p $~.regexp, $~ == $~.dup
#=> /\./
#=> true
