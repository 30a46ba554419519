# Every file of the library can be required by name.
%w[version file ws wss ldaps rfc2396_parser rfc3986_parser].each { require "uri/#{_1}" }
require "uri"

# A base that ends in ".." is resolved too.
puts URI("http://example.test/docs/..") + "./" #=> http://example.test/
puts URI.join("http://example.test/a/b/..", "c") #=> http://example.test/a/c
puts URI("http://a/b#top") + "c" #=> http://a/c
puts URI("http://a/b").route_to("http://a/x:y") #=> ./x:y
p URI("ftp://a//etc/hosts").then { [_1.path, _1.to_s] } #=> ["/etc/hosts", "ftp://a/%2Fetc/hosts"]

# A scheme can take over the checking and the storing of a component.
class Ticket < URI::Generic
  attr_reader :number

  protected

  def set_path(path)
    @number = path.delete_prefix("/").to_i
    super
  end

  private

  def check_host(name)
    raise URI::InvalidComponentError, "no desk" unless name

    super
  end
end
p Ticket.build(scheme: "ticket", host: "desk", path: "/12").number #=> 12
begin
  Ticket.build(scheme: "ticket", path: "/12")
rescue URI::InvalidComponentError => error
  p error.message #=> "no desk"
end

p "::1".match?(/\A#{URI::RFC2396_REGEXP::PATTERN::IPV6ADDR}\z/) #=> true
p URI.decode_www_form("_charset_=latin1&a=%E9", use__charset_: true).last.last.encode("UTF-8")
#=> "é"
p URI::RFC2396_PARSER.parse("magnet:?xt=1").opaque #=> "?xt=1"
puts URI("http://a").route_to("http://a/b") #=> /b
