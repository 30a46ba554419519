# A scan ends even when `\K` puts each match before the place where its search began.
p "abab".scan(/(?<=\Ka)/).uniq #=> ["a"]
