# `$~` belongs to a method and its blocks.
def matches_elsewhere = "zzz" =~ /z+/

"abc" =~ /b/
matches_elsewhere
p $~ #=> #<MatchData "b">
[1].each { "abc" =~ /(c)/ }
p $1 #=> "c"
if /(?<word>\w+)/ =~ "named group"
  p word #=> "named"
end
