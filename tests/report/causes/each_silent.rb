words = %w[fig plum].each { |word| puts word }
words + 1
