# A pattern matches in a long text as it does in a short one, and in time proportional to its length.
quoted = %("#{"ab" * 600_000}")
patterns = [/\A"(?:(?!").)*"\z/, /(?<!\\)"(?:[^"\\]|\\.)*"/, /\A(["']).*\1\z/, /\A.*(?<=")\z/,
            /\A(?:.|\n)*\z/]
p patterns.map { quoted[_1].size } #=> [1200002, 1200002, 1200002, 1200002, 1200002]
word = "a" * 100_000
p [/\w+(?=@)/, /(?<!\.)\w+\s\w+/, /^(a|aa)+\d/, /(\w*)*!/].map { _1.match?(word) }
#=> [false, false, false, false]
p /^a*?(?=a*a*)$/.match?("#{word}x") #=> false
p [/(?=a*)/, /(?=(a))/, /(?<=(a))/, /(?>(a))/, /(a)(?(1)b)/].map { Regexp.linear_time?(_1) }
#=> [true, false, true, false, false]
