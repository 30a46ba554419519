# What a loop captures, and where one ends whose body can be empty, however often the pattern has run.
rows = Array.new(9) do
  ["aab"[/(\w+?)*b/, 1], "aab"[/(\w+?)*b(?<!x)\b/, 1], "aaa"[/(a+?)*+/], "aaa"[/(?:a+?)*(?!x)/]]
end
p rows.uniq #=> [["a", "a", "aaa", "aaa"]]
p "aab".match(/(a|)*/).to_a, "aa".match(/(|a)+/).to_a, "ab".match(/(|a){2,}b/).to_a
#=> ["aa", ""]
#=> ["", ""]
#=> ["ab", ""]
p "".match(/(?:()|())*\1\2/).to_a #=> ["", "", ""]
p "abc".match(/(?<a>(?~\g<b>))(?<b>c)/).to_a #=> ["abc", "ab", "c"]
p((Regexp.new('(?<a>a|\g<a>b)') rescue $!))
#=> #<RegexpError: never ending recursion: /(?<a>a|\g<a>b)/>
p((Regexp.new('(?<a>a\g<a>)') rescue $!)) #=> #<RegexpError: never ending recursion: /(?<a>a\g<a>)/>
