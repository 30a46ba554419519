# Socket::Option: the packed value of a socket's option, with the numbers that name the option.
class Socket::Option
  System = BasicSocket::System
  private_constant :System

  class << self
    def int(family, level, name, value) = new(family, level, name, [value].pack("i"))
    def byte(family, level, name, value) = new(family, level, name, [value].pack("C"))
    def bool(family, level, name, value) = int(family, level, name, value ? 1 : 0)
    def ipv4_multicast_ttl(value) = int(:INET, :IP, :MULTICAST_TTL, value)
    def ipv4_multicast_loop(value) = int(:INET, :IP, :MULTICAST_LOOP, value)

    def linger(on, seconds)
      on = on ? 1 : 0 unless on.is_a?(Integer)
      new(:UNSPEC, :SOCKET, :LINGER, [on, System.integer(seconds)].pack("ii"))
    end
  end

  attr_reader :family, :level, :optname, :data
  alias to_s data

  def initialize(family, level, name, data)
    @family = System.family(family)
    @level = System.level(@family, level)
    @optname = System.option_name(@family, @level, name)
    @data = System.string(data)
  end

  def unpack(template) = data.unpack(template)
  def int = System.check_size(data, 4, "int").unpack1("i")
  def byte = System.check_size(data, 1, "char").unpack1("C")
  def bool = !(data.bytesize == 1 ? byte : int).zero?
  def ipv4_multicast_ttl = multicast_setting(Socket::IP_MULTICAST_TTL, "ipv4_multicast_ttl")
  def ipv4_multicast_loop = multicast_setting(Socket::IP_MULTICAST_LOOP, "ipv4_multicast_loop")

  def linger
    raise TypeError, "linger socket option expected" unless socket_option?(Socket::SO_LINGER)

    on, seconds = System.check_size(data, 8, "struct linger").unpack("ii")
    [{ 0 => false, 1 => true }.fetch(on, on), seconds]
  end

  def inspect = "#<#{self.class}: #{System.label(family, level, optname, "SO_")} #{inspect_value}>"

  private

  def socket_option?(name) = level == Socket::SOL_SOCKET && optname == name

  def multicast_setting(name, label)
    unless family == Socket::AF_INET && level == Socket::IPPROTO_IP && optname == name
      raise TypeError, "#{label} socket option expected"
    end
    data.bytesize == 1 ? byte : int
  end

  def inspect_value
    if socket_option?(Socket::SO_LINGER) && data.bytesize == 8
      on, seconds = linger
      "#{{ true => "on", false => "off" }.fetch(on) { "on(#{on})" }} #{seconds}sec"
    elsif data.bytesize != 4 then data.dump
    elsif socket_option?(Socket::SO_TYPE) then "SOCK_#{System.name_of(int, "SOCK_") || int}"
    elsif socket_option?(Socket::SO_ERROR) then "#{SystemCallError.new(int).message} (#{int})"
    else int
    end
  end
end
