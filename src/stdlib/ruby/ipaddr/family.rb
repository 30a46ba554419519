# IPv4 and IPv6 as two notations for a number of a fixed width.
class IPAddr
  # Each family also has `parse`, which gives nil for text of another shape, and `full` and `short`.
  class Family
    attr_reader :code, :name, :bits

    def initialize(code, name, bits)
      @code = code
      @name = name
      @bits = bits
    end

    def largest = (1 << bits) - 1
    def mask(prefix) = largest ^ (largest >> prefix)

    # The number as fields of that many bits, the highest first.
    def fields(number, width)
      (bits - width).step(0, -width).map { |shift| number[shift, width] }
    end

    def join(fields, width)
      fields.inject(0) { |number, field| number << width | field }
    end
  end

  class Version4 < Family
    def parse(text)
      return unless text.match?(/\A\d+\.\d+\.\d+\.\d+\z/)

      octets = text.split(".").map do |octet|
        raise InvalidAddressError, "invalid address: #{text}" if octet.to_i > 255
        if octet.match?(/\A0./)
          raise InvalidAddressError, "zero-filled number in IPv4 address is ambiguous: #{text}"
        end

        octet.to_i
      end
      join(octets, 8)
    end

    def full(number) = fields(number, 8).join(".")
    alias short full

    def reversed(number) = fields(number, 8).reverse.join(".")
  end

  # RFC 4291, section 2.2, gives the forms; RFC 5952 says which to write.
  class Version6 < Family
    def parse(text)
      head, gap, tail = in_hex(text).partition("::")
      head, tail = [head, tail].map { |side| side.split(":", -1) }
      missing = 8 - head.size - tail.size
      return unless gap.empty? ? missing == 0 : missing > 0
      return unless (head + tail).all?(/\A\h{1,4}\z/)

      join([*head, *["0"] * missing, *tail].map(&:hex), 16)
    end

    def full(number)
      fields(number, 16).map { |group| format("%04x", group) }.join(":")
    end

    def short(number)
      return "::ffff:#{V4.full(number[0, 32])}" if number >> 32 == 0xffff
      return "::#{V4.full(number)}" if number.between?(0x10000, V4.largest)

      text = fields(number, 16).map { |group| group.to_s(16) }.join(":")
      zeros = text.scan(/\b0(?::0)+\b/).max_by(&:size)
      zeros ? text.sub(/:?\b#{zeros}\b:?/, "::") : text
    end

    def reversed(number)
      fields(number, 4).reverse.map { |digit| digit.to_s(16) }.join(".")
    end

    private

    # The last two groups may be written as an IPv4 address.
    def in_hex(text)
      head, colon, last = text.rpartition(":")
      number = V4.parse(last) or return text
      format("%s%s%x:%x", head, colon, *number.divmod(0x10000))
    end
  end

  V4 = Version4.new(Socket::AF_INET, "IPv4", 32).freeze
  V6 = Version6.new(Socket::AF_INET6, "IPv6", 128).freeze
  FAMILIES = { V4.code => V4, V6.code => V6 }.freeze
  private_constant :Family, :Version4, :Version6, :V4, :V6, :FAMILIES
end
