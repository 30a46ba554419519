# Measures of how alike two words are, and the choice of the likely ones from a dictionary.
module DidYouMean
  module Levenshtein
    # The least number of characters to insert, delete or replace.
    module_function def distance(from, to)
      targets = to.codepoints
      costs = (0..targets.size).to_a
      from.each_codepoint do |character|
        row = [costs.first + 1]
        targets.each_with_index do |target, at|
          replacing = costs[at] + (character == target ? 0 : 1)
          row << [replacing, costs[at + 1] + 1, row.last + 1].min
        end
        costs = row
      end
      costs.last
    end
  end

  module Jaro
    # From 0 for words with nothing in common to 1 for equal ones.
    module_function def distance(one, other)
      short, long = (one.size > other.size ? [other, one] : [one, other]).map(&:codepoints)
      reach = [long.size / 2 - 1, 0].max
      taken = []
      short.each_with_index do |character, at|
        nearby = [at - reach, 0].max..at + reach
        partner = nearby.find { |place| long[place] == character && !taken.include?(place) }
        taken << partner if partner
      end
      return 0 if taken.empty?

      shared = taken.size.to_f
      swaps = taken.zip(taken.sort).count { |left, right| long[left] != long[right] } / 2
      (shared / short.size + shared / long.size + (shared - swaps) / shared) / 3
    end
  end

  module JaroWinkler
    # Jaro's measure, raised for words that are alike already and start in the same way.
    module_function def distance(one, other)
      likeness = Jaro.distance(one, other)
      return likeness if likeness <= 0.7

      prefix = one[0, 4].each_char.with_index.take_while { |char, at| other[at] == char }.size
      likeness + prefix * 0.1 * (1 - likeness)
    end
  end

  class SpellChecker
    def initialize(dictionary:)
      @dictionary = dictionary
    end

    # The words a few keystrokes away, likeliest first; failing that, the likeliest that is related.
    def correct(input)
      typed = plain(input)
      alike = words_like(input, typed)
      slips = (typed.size / 4.0).ceil
      near = alike.select { |word| Levenshtein.distance(plain(word), typed) <= slips }
      near.empty? ? alike.lazy.select { |word| related?(plain(word), typed) }.first(1) : near
    end

    private

    def plain(word) = word.to_s.scrub.downcase.delete("@")

    def words_like(input, typed)
      least = typed.size > 3 ? 0.8 : 0.77
      alike = @dictionary.to_a.select do |word|
        word.to_s != input.to_s && JaroWinkler.distance(plain(word), typed) >= least
      end
      ranked = alike.each_with_index.sort_by do |word, at|
        [JaroWinkler.distance(word.to_s.scrub, typed), at]
      end
      ranked.reverse.map(&:first)
    end

    def related?(word, typed) = Levenshtein.distance(word, typed) < [word.size, typed.size].min
  end
end
