# Splitting a URI by the grammar of RFC 3986.
module URI
  # What the two parsers share. Both cut the text at its delimiters, then check each piece.
  module Parsing
    # Scheme, authority, path, query and fragment (RFC 3986, appendix B).
    OUTLINE = %r{\A(?:([^:/?#]+):)?(?://([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?\z}m
    # Userinfo, host and port.
    AUTHORITY = /\A(?:([^@]*)@)?(\[.*\]|[^:]*)(?::(.*))?\z/m
    private_constant :OUTLINE, :AUTHORITY

    def parse(text)
      URI.for(*split(text), self)
    end

    def join(first, *others)
      others.inject(coerce(first)) { |base, other| base.merge(other) }
    end

    def inspect
      Kernel.instance_method(:to_s).bind_call(self)
    end

    private

    def coerce(uri)
      return uri if uri.is_a?(Generic)

      text = String.try_convert(uri)
      raise ArgumentError, "bad argument (expected URI object or URI string)" unless text

      parse(text)
    end

    def fits?(rule, piece)
      piece.nil? || regexp[rule].match?(piece)
    end

    def path_fits?(path)
      path.empty? || fits?(path.start_with?("/") ? :ABS_PATH : :REL_PATH, path)
    end

    # After a scheme, a path with no leading slash makes one opaque piece with its query.
    def opaque_piece(scheme, path, query)
      [path, *query].join("?") if scheme && !path.empty? && !path.start_with?("/")
    end
  end
  private_constant :Parsing

  class RFC3986_Parser
    include Parsing

    one = ->(extra) { "(?:[A-Za-z0-9._~!$&'()*+,;=#{extra}-]|%\\h\\h)" }
    octet = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)"
    last32 = "(?:\\h{1,4}:\\h{1,4}|#{octet}(?:\\.#{octet}){3})"
    # Either all eight groups, or up to `before` of them, `::`, and the rest.
    shortened = (0..7).map do |before|
      left = before == 0 ? "" : "(?:(?:\\h{1,4}:){0,#{before - 1}}\\h{1,4})?"
      right = before < 6 ? "(?:\\h{1,4}:){#{5 - before}}#{last32}" : "\\h{1,4}" * (7 - before)
      "#{left}::#{right}"
    end
    literal = ["(?:\\h{1,4}:){6}#{last32}", *shortened, "v\\h+\\.#{one[":"]}+"].join("|")

    SCHEME = "[A-Za-z][A-Za-z0-9+.-]*+".freeze
    USERINFO = /#{one[":"]}*+/
    HOST = /\[(?:#{literal})\]|#{one[""]}*+/
    SEG = one[":@/"].freeze
    SEG_NC = one["@"].freeze
    FRAGMENT = "#{one[":@/?"]}*+".freeze

    COMPONENTS = {
      SCHEME: SCHEME, USERINFO: USERINFO, HOST: HOST, ABS_PATH: "/#{SEG}*+",
      REL_PATH: "(?!/)#{SEG}++", QUERY: FRAGMENT, FRAGMENT: FRAGMENT, OPAQUE: "(?:[^/].*)?",
      PORT: "\\s*+\\d*+\\s*+"
    }.transform_values { |source| /\A#{source}\z/ }.freeze
    private_constant :COMPONENTS

    # For programs that want one pattern for a whole URI or relative reference.
    rooted = "//(?<authority>(?:(?<userinfo>#{USERINFO})@)?(?<host>#{HOST})(?::(?<port>\\d*+))?)" \
             "(?:/#{SEG}*+)?|/(?!/)#{SEG}*+"
    ending = "(?:\\?(?<query>[^#]*+))?(?:\\#(?<fragment>#{FRAGMENT}))?"
    RFC3986_URI = %r{\A(?<scheme>#{SCHEME}):(?:#{rooted}|(?!/)#{SEG}*+)#{ending}\z}
    RFC3986_relative_ref = %r{\A(?:#{rooted}|#{SEG_NC}++(?:/#{SEG}*+)?|)#{ending}\z}

    def regexp = COMPONENTS

    # Scheme, userinfo, host, port, registry, path, opaque, query and fragment.
    def split(given)
      text = String.try_convert(given) or refuse(given)
      raise InvalidURIError, "URI must be ascii only #{text.dump}" unless text.ascii_only?

      scheme, authority, path, query, fragment = OUTLINE.match(text).captures
      userinfo, host, port = AUTHORITY.match(authority).captures if authority
      host = nil if host == "" && !scheme
      refuse(text) if text.start_with?(":") || port&.match?(/\D/)
      refuse(text) unless fits?(:SCHEME, scheme) && fits?(:USERINFO, userinfo) &&
                          fits?(:HOST, host) && path_fits?(path) && fits?(:FRAGMENT, fragment)

      opaque = opaque_piece(scheme, path, query)
      path = query = nil if opaque
      [scheme, userinfo, host, port, nil, path, opaque, query, fragment]
    end

    # RFC 3986 has no such operations, so they are the older parser's.
    %i[extract make_regexp escape unescape].each do |name|
      advice = "URI::RFC3986_PARSER.#{name} is obsolete. " \
               "Use URI::RFC2396_PARSER.#{name} explicitly."
      define_method(name) do |*arguments, &block|
        warn advice, uplevel: 1 if $VERBOSE
        RFC2396_PARSER.public_send(name, *arguments, &block)
      end
    end

    private

    def refuse(text)
      raise InvalidURIError, "bad URI (is not URI?): #{text.inspect}"
    end
  end
end
