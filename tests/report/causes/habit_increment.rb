def tally(words)
  seen = 0
  words.each do |word|
    seen++
    puts word
  end
end

tally(%w[one two])
