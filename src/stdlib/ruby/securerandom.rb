# SecureRandom: the formats of Random::Formatter over the operating system's random bytes.
require "random/formatter"

module SecureRandom
  VERSION = "0.4.1"

  extend Random::Formatter

  class << self
    def gen_random(count) = Random.urandom(count)
    def bytes(count) = gen_random(count)

    # The numbers are drawn here, from `bytes`, so that none can come from the seeded generator.
    def random_number(limit = 0)
      limit.nil? ? fraction : draw(limit) || fraction
    end
    alias rand random_number

    private

    # A number below or within `limit`, or nil when there is none.
    def draw(limit)
      case limit
      when Float then fraction * limit if limit > 0
      when Range then draw_within(limit)
      else
        raise ArgumentError, "invalid argument - #{limit}" unless limit.respond_to?(:to_int)
        below(limit.to_int) if limit.to_int > 0
      end
    end

    def draw_within(range)
      raise Errno::EDOM if range.begin.nil? || range.end.nil?
      raise ArgumentError, "invalid argument - #{range}" unless range.end.respond_to?(:-)

      span = range.end - range.begin
      span += 1 if span.is_a?(Integer) && !range.exclude_end?
      return range.begin if span == 0 && span.is_a?(Float) && !range.exclude_end?
      range.begin + draw(span) if span > 0
    end

    def fraction = (bytes(8).unpack1("Q") >> 11) / 9_007_199_254_740_992.0

    # Rejecting what is too large keeps every value equally likely.
    def below(limit)
      bits = limit.bit_length
      loop do
        candidate = bytes((bits + 7) / 8).unpack1("H*").to_i(16) >> (-bits % 8)
        return candidate if candidate < limit
      end
    end
  end
end
