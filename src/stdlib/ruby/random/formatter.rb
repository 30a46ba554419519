# Random::Formatter: tokens, UUIDs and passwords from any source of random bytes.
class Random
  module Formatter
    ALPHANUMERIC = [*"A".."Z", *"a".."z", *"0".."9"].each(&:freeze).freeze

    def random_bytes(count = nil)
      gen_random(count ? count.to_int : 16)
    end

    def hex(count = nil) = random_bytes(count).unpack1("H*")
    def base64(count = nil) = [random_bytes(count)].pack("m0")

    def urlsafe_base64(count = nil, padding = false)
      text = base64(count).tr("+/", "-_")
      padding ? text : text.delete("=")
    end

    def uuid = format_uuid(random_bytes(16), 4)
    alias uuid_v4 uuid

    def uuid_v7(extra_timestamp_bits: 0)
      bits = Integer(extra_timestamp_bits)
      raise ArgumentError, "extra_timestamp_bits must be in 0..12" unless bits.between?(0, 12)

      now = Process.clock_gettime(Process::CLOCK_REALTIME, :nanosecond)
      milliseconds, nanoseconds = now.divmod(1_000_000)
      fraction = ((nanoseconds << bits) / 1_000_000) << (12 - bits)
      noise = random_bytes(2).unpack1("n") % (1 << (12 - bits))
      format_uuid([milliseconds << 16 | fraction | noise].pack("Q>") + random_bytes(8), 7)
    end

    def alphanumeric(count = nil, chars: ALPHANUMERIC)
      choose(chars, count.nil? ? 16 : count)
    end

    private

    def gen_random(count) = bytes(count)

    # Each number drawn gives as many characters as fit in 32 bits: its digits, lowest first.
    def choose(source, count)
      raise ArgumentError, "no characters to choose from" if source.empty?

      base = source.size
      width = (1..32).bsearch { base**(_1 + 1) > 1 << 32 } || 32
      chosen = String.new(encoding: Encoding::US_ASCII)
      count.to_int.step(1, -width) do |left|
        number = random_number(base**width)
        [width, left].min.times do
          chosen << source[number % base]
          number /= base
        end
      end
      chosen
    end

    def format_uuid(bytes, version)
      bytes.setbyte(6, bytes.getbyte(6) & 0x0f | version << 4)
      bytes.setbyte(8, bytes.getbyte(8) & 0x3f | 0x80)
      bytes.unpack("H8H4H4H4H12").join("-")
    end
  end
end
