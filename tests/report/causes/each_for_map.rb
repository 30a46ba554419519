def lengths(words)
  sizes = words.each { |word| word.size }
  sizes.sum
end
lengths(%w[fig plum])
