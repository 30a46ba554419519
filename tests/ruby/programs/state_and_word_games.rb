# Instance, class-level and class variables hold state for a few string and hash exercises.
class WordGame
  @@rounds = 0
  class << self
    def seen = @seen ||= Hash.new(0)
    def rounds = @@rounds
  end

  def initialize(line)
    @words = line.split(/[,\s]+/)
    @@rounds += 1
    @words.each { |word| self.class.seen[word.downcase] += 1 }
  end

  def initials = @initials ||= (puts "(working)"; @words.map { |word| word[0].upcase }.join)
  def memoised? = defined?(@initials)
  def title = @words.map(&:capitalize).join(" ")
  def mirrored = @words.reverse.map(&:reverse).join(" ")
  def twins = @words.map(&:downcase).uniq.group_by { |word| word.chars.sort.join }.values.select { _1.size > 1 }
end

class Bonus < WordGame; end

=begin
The subclass shares the round counter but has a tally of its own.
=end
game = WordGame.new("Stone notes, TONES\nand stone and STONE")
Bonus.new("extra extra")

p game.memoised?
2.times { puts game.initials }
p game.memoised?
puts game.title, game.mirrored
p game.twins
p WordGame.seen.sort_by { |word, count| [-count, word] }.first(2)
p Bonus.seen, Bonus.rounds

score = 3**50
bits = score.to_s(2)
p bits.length, bits.count("1"), bits.to_i(2) == score
p ["42 points".to_i, "points".to_i, "1" + "0" * 3]

#=> nil
#=> (working)
#=> SNTASAS
#=> SNTASAS
#=> "instance-variable"
#=> Stone Notes Tones And Stone And Stone
#=> ENOTS dna enots dna SENOT seton enotS
#=> [["stone", "notes", "tones"]]
#=> [["stone", 3], ["and", 2]]
#=> {"extra" => 2}
#=> 2
#=> 80
#=> 41
#=> true
#=> [42, 0, "1000"]
