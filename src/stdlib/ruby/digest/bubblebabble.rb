# Bubble Babble, which spells bytes as syllables with a running checksum.
require "digest"

module Digest
  def self.bubblebabble(text)
    vowels, consonants, seed = "aeiouy", "bcdfghklmnprstvzx", 1
    bytes = [hexencode(text)].pack("H*").bytes
    words = (0..bytes.size).step(2).map do |at|
      first, second = bytes[at, 2]
      next "#{vowels[seed % 6]}x#{vowels[seed / 6]}" unless first

      word = vowels[((first >> 6) + seed) % 6] + consonants[first >> 2 & 15] +
             vowels[((first & 3) + seed / 6) % 6]
      next word unless second

      seed = (seed * 5 + first * 7 + second) % 36
      "#{word}#{consonants[second >> 4]}-#{consonants[second & 15]}"
    end
    "x#{words.join}x".b
  end

  class Class
    def self.bubblebabble(...) = Digest.bubblebabble(digest(...))
  end

  module Instance
    def bubblebabble = Digest.bubblebabble(digest)
  end
end
