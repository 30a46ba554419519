# The names that stand for socket constants, such as :INET or "SOCK_STREAM", and other arguments.
module BasicSocket::System
  NUMBERS = Socket::Constants.constants.to_h { [_1.name, Socket::Constants.const_get(_1)] }.freeze
  # The prefix of the options of each protocol level, and what a message calls the level.
  IP_LEVELS = {
    Socket::IPPROTO_IP => %w[IP_ IP], Socket::IPPROTO_IPV6 => %w[IPV6_ IPv6],
    Socket::IPPROTO_TCP => %w[TCP_ TCP], Socket::IPPROTO_UDP => %w[UDP_ UDP]
  }.freeze

  class << self
    def string(value)
      String.try_convert(value) or
        raise TypeError, "no implicit conversion of #{type_of(value)} into String"
    end

    def integer(value)
      raise TypeError, "no implicit conversion from nil to integer" if value.nil?

      Integer.try_convert(value) or
        raise TypeError, "no implicit conversion of #{type_of(value)} into Integer"
    end

    def family(value) = number(value, "socket domain", "AF_", "PF_")
    def socket_type(value) = number(value, "socket type", "SOCK_")
    def ip_family?(family) = family == Socket::AF_INET || family == Socket::AF_INET6

    def level(family, value)
      return Socket::SOL_SOCKET if %w[SOCKET SOL_SOCKET].include?(text_of(value))

      number(value, "protocol level", *("IPPROTO_" if ip_family?(family)))
    end

    def option_name(family, level, value)
      return number(value, "socket level option name", "SO_") if level == Socket::SOL_SOCKET

      number_at_level(family, level, value, "level option name")
    end

    def control_type(family, level, value)
      return number(value, "UNIX control message", "SCM_") if level == Socket::SOL_SOCKET

      number_at_level(family, level, value, "control message")
    end

    def number(value, what, *prefixes)
      name = text_of(value) or return integer(value)

      prefixes.each do |prefix|
        found = NUMBERS[name.start_with?(prefix) ? name : prefix + name]
        return found if found
      end
      raise SocketError, "unknown #{what}: #{name}"
    end

    # The name of a number, without its prefix.
    def name_of(number, prefix)
      NUMBERS.each do |name, value|
        return name.delete_prefix(prefix) if value == number && name.start_with?(prefix)
      end
      nil
    end

    def family_name(family)
      name = name_of(family, "AF_")
      name ? "AF_#{name}" : "unknown:#{family}"
    end

    # How an option or a control message names itself in `inspect`: "INET TCP NODELAY".
    def label(family, level, name, socket_prefix)
      if level == Socket::SOL_SOCKET
        level_name, prefix = "SOCKET", socket_prefix
      elsif ip_family?(family)
        level_name, prefix = name_of(level, "IPPROTO_"), IP_LEVELS.dig(level, 0)
      end
      level_word, name_word = socket_prefix == "SO_" ? %w[level optname] : %w[cmsg_level cmsg_type]
      [name_of(family, "AF_") || "family:#{family}", level_name || "#{level_word}:#{level}",
       (prefix && name_of(name, prefix)) || "#{name_word}:#{name}"].join(" ")
    end

    def check_size(data, size, type)
      return data if data.bytesize == size

      raise TypeError, "size differ.  expected as sizeof(#{type})=#{size} but #{data.bytesize}"
    end

    private

    def type_of(value) = [nil, true, false].include?(value) ? value.inspect : value.class
    def text_of(value) = value.is_a?(Symbol) ? value.name : String.try_convert(value)

    def number_at_level(family, level, value, what)
      prefix, label = IP_LEVELS[level] if ip_family?(family)
      prefix ? number(value, "#{label} #{what}", prefix) : integer(value)
    end
  end
end
