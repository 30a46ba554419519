# URIs are parsed by scheme, changed with checks, resolved against each other and encoded.
require "uri"

uri = URI("HTTPS://me:pw@Example.com:443/a/b?q=1#top")
p [uri.class, uri.user, uri.host, uri.port, uri.request_uri, uri.fragment]
#=> [URI::HTTPS, "me", "Example.com", 443, "/a/b?q=1", "top"]
puts uri.normalize #=> https://me:pw@example.com/a/b?q=1#top
p URI("http://[::1]:8/").hostname #=> "::1"
p((URI("http://a b") rescue $!)) #=> #<URI::InvalidURIError: bad URI (is not URI?): "http://a b">
p(((uri.path = "x") rescue $!))
#=> #<URI::InvalidComponentError: bad component(expected absolute path component): x>
base = URI("http://h/a/b/c?q")
p %w[d ../../../d ./ ?r #f //o/p].map { |reference| (base + reference).to_s }
#=> ["http://h/a/b/d", "http://h/d", "http://h/a/b/", "http://h/a/b/c?r", "http://h/a/b/c?q#f", "http://o/p"]
p base.route_to("http://h/a/x/y").to_s #=> "../x/y"
puts URI::HTTP.build(host: "h", port: 81, path: "/p", query: "a b") #=> http://h:81/p?a%20b
p URI.encode_www_form(q: "a b&é", tag: [1, 2], flag: nil) #=> "q=a+b%26%C3%A9&tag=1&tag=2&flag"
p URI.decode_www_form("q=a+b%26&flag") #=> [["q", "a b&"], ["flag", ""]]
p((URI.decode_www_form_component("%") rescue $!)) #=> #<ArgumentError: invalid %-encoding (%)>
p URI("mailto:a@example.com?subject=Hi%20there").then { |mail| [mail.to, mail.headers, mail.to_mailtext] }
#=> ["a@example.com", [["subject", "Hi%20there"]], "To: a@example.com\nSubject: Hi there\n\n\n"]
p URI("ftp://h/%2Fpub/f;type=i").then { |ftp| [ftp.path, ftp.typecode, ftp.to_s] }
#=> ["/pub/f", "i", "ftp://h/%2Fpub/f;type=i"]
p URI("ldap://h/dc=x?cn?sub?(a=b)").select(:dn, :attributes, :scope, :filter)
#=> ["dc=x", "cn", "sub", "(a=b)"]
p [URI("file://localhost/etc").to_s, URI("wss://h/s").port, URI("urn:a:b").opaque]
#=> ["file:///etc", 443, "a:b"]
p URI.extract("see http://a.example/x and ftp://b.example", ["http"]) #=> ["http://a.example/x"]
p URI::RFC2396_PARSER.escape("a b/é") #=> "a%20b/%C3%A9"
