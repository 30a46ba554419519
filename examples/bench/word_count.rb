# Splits text into words and counts them in a Hash.
size = Integer(ARGV[0] || 40_000)

syllables = %w[an be co du el fi go ha in jo ka lu me no op qu ra so ti ul]
seed = 7
lines = Array.new(size) do
  words = Array.new(10) do
    seed = (seed * 1_103_515 + 12_345) % 2_147_483_647
    word = syllables[seed % 20] + syllables[seed / 20 % 20] + syllables[seed / 400 % 7]
    seed % 9 == 0 ? word.capitalize : word
  end
  "#{words.join(" ")}."
end

counts = Hash.new(0)
lines.each { |line| line.downcase.scan(/[a-z]+/) { |word| counts[word] += 1 } }
lengths = lines.flat_map(&:split).map { |word| word.delete(".").length }.tally

puts counts.size, lengths.size
counts.sort_by { |word, count| [-count, word] }.first(3).each { |word, count| puts "#{word} #{count}" }
