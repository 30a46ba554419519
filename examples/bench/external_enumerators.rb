# `next` and `peek`, which switch fibers, and a lazy chain.
size = Integer(ARGV[0] || 400_000)

def multiples(step) = Enumerator.new { |out| 1.step { |n| out << n * step } }

threes, fives = multiples(3), multiples(5)
sum = 0
size.times { sum += threes.peek < fives.peek ? threes.next : fives.next }

(size / 100).times do |n|
  letters = %w[a b c].each_with_index
  loop { sum += letters.next.last + n }
end

puts sum, (1..).lazy.map { |n| n * n }.select(&:odd?).reject { |n| n % 3 == 0 }.first(size / 4).last
