# The grammars of RFC 3986 and RFC 2396: splitting a URI, finding URIs in text, and escaping.
module URI
  # What the two parsers share.
  module Parsing
    def parse(text) = URI.for(*split(text), self)

    def join(first, *others)
      others.inject(coerce(first)) { |base, other| base.merge(other) }
    end

    def inspect = Kernel.instance_method(:to_s).bind_call(self)

    private

    def coerce(uri)
      return uri if uri.is_a?(Generic)
      parse(String.try_convert(uri) || raise(ArgumentError, "bad argument (expected URI object or URI string)"))
    end

    # Scheme, authority, path, query and fragment, by the delimiters alone (RFC 3986, appendix B).
    def outline(text) = text.match(%r{\A(?:([^:/?#]+):)?(?://([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?\z}m).captures

    # Userinfo, host and port.
    def split_authority(text) = text.match(/\A(?:([^@]*)@)?(\[.*\]|[^:]*)(?::(.*))?\z/m).captures

    def check(text, parts)
      return if parts.all? { |kind, part| part.nil? || regexp[kind].match?(part) }
      raise InvalidURIError, "bad URI (is not URI?): #{text.inspect}"
    end
  end
  private_constant :Parsing

  class RFC3986_Parser
    include Parsing

    run = ->(extra) { "(?:[A-Za-z0-9._~!$&'()*+,;=#{extra}-]|%\\h\\h)*+" }
    octet = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)"
    last32 = "(?:\\h{1,4}:\\h{1,4}|#{octet}(?:\\.#{octet}){3})"
    # Either all eight groups, or up to `before` of them, `::`, and the rest.
    ipv6 = ["(?:\\h{1,4}:){6}#{last32}"] + (0..7).map do |before|
      left = before == 0 ? "" : "(?:(?:\\h{1,4}:){0,#{before - 1}}\\h{1,4})?"
      "#{left}::#{before < 6 ? "(?:\\h{1,4}:){#{5 - before}}#{last32}" : "\\h{1,4}" * (7 - before)}"
    end
    COMPONENTS = {
      SCHEME: "[A-Za-z][A-Za-z0-9+.-]*", USERINFO: run[":"], PORT: "\\s*\\d*\\s*", ABS_PATH: "/#{run[":@/"]}",
      HOST: "\\[(?:#{ipv6.join("|")}|v\\h+\\.#{run[":"]})\\]|#{run[""]}", REL_PATH: "(?!/)#{run[":@/"]}",
      QUERY: run[":@/?"], FRAGMENT: run[":@/?"], OPAQUE: "(?:[^/].*)?"
    }.transform_values { |source| /\A(?:#{source})\z/ }.freeze
    private_constant :COMPONENTS

    def regexp = COMPONENTS

    # Scheme, userinfo, host, port, registry, path, opaque, query and fragment.
    def split(text)
      text = String.try_convert(text) || raise(InvalidURIError, "bad URI (is not URI?): #{text.inspect}")
      raise InvalidURIError, "URI must be ascii only #{text.dump}" unless text.ascii_only?

      scheme, authority, path, query, fragment = outline(text)
      userinfo, host, port = split_authority(authority) if authority
      host = nil if authority == "" && !scheme
      if port&.match?(/\D/) || text.start_with?(":")
        raise InvalidURIError, "bad URI (is not URI?): #{text.inspect}"
      end
      check(text, SCHEME: scheme, USERINFO: userinfo, HOST: host, FRAGMENT: fragment,
                  (path.start_with?("/") ? :ABS_PATH : :REL_PATH) => path)
      if scheme && path.match?(%r{\A[^/]})
        [scheme, nil, nil, nil, nil, nil, [path, *query].join("?"), nil, fragment]
      else
        [scheme, userinfo, host, port, nil, path, nil, query, fragment]
      end
    end

    # RFC 3986 has no such operations, so they are the older parser's.
    def extract(...) = RFC2396_PARSER.extract(...)
    def make_regexp(...) = RFC2396_PARSER.make_regexp(...)
    def escape(...) = RFC2396_PARSER.escape(...)
    def unescape(...) = RFC2396_PARSER.unescape(...)
  end

  module RFC2396_REGEXP
    module PATTERN
      ALPHA = "a-zA-Z"
      ALNUM = "a-zA-Z\\d"
      HEX = "a-fA-F\\d"
      ESCAPED = "%[#{HEX}]{2}".freeze
      UNRESERVED = "\\-_.!~*'()#{ALNUM}".freeze
      RESERVED = ";/?:@&=+$,\\[\\]"
      DOMLABEL = "(?:[#{ALNUM}](?:[-#{ALNUM}]*[#{ALNUM}])?)".freeze
      TOPLABEL = "(?:[#{ALPHA}](?:[-#{ALNUM}]*[#{ALNUM}])?)".freeze
      HOSTNAME = "(?:#{DOMLABEL}\\.)*#{TOPLABEL}\\.?".freeze
    end
  end

  class RFC2396_Parser
    include Parsing
    include RFC2396_REGEXP

    attr_reader :pattern, :regexp

    # `overrides` replaces the :ESCAPED, :UNRESERVED, :RESERVED or :HOSTNAME pattern.
    def initialize(overrides = {})
      @pattern = grammar(overrides).freeze
      @regexp = %i[SCHEME USERINFO HOST PORT OPAQUE REGISTRY ABS_PATH REL_PATH QUERY FRAGMENT].to_h do |name|
        [name, /\A(?:#{@pattern[name]})\z/]
      end
      @regexp[:ESCAPED] = Regexp.new(@pattern[:ESCAPED])
      @regexp[:UNSAFE] = /[^#{@pattern[:UNRESERVED]}#{@pattern[:RESERVED]}]/
      @regexp[:ABS_URI] = /\A\s*#{@pattern[:X_ABS_URI]}\s*\z/
      @regexp[:ABS_URI_REF] = Regexp.new(@pattern[:X_ABS_URI])
    end

    def split(text)
      scheme, authority, path, query, fragment = outline(text.strip)
      if scheme && path.match?(%r{\A[^/]})
        opaque, path, query = [path, *query].join("?"), nil, nil
      elsif scheme && path.empty? && authority.to_s.empty?
        raise InvalidURIError, "bad URI (absolute but no path): #{text}"
      elsif authority && !authority.empty?
        userinfo, host, port = split_authority(authority)
        userinfo, host, port, registry = nil, nil, nil, authority unless regexp[:HOST].match?(host)
      end
      check(text, SCHEME: scheme, USERINFO: userinfo, PORT: port, REGISTRY: registry, OPAQUE: opaque, QUERY: query,
                  FRAGMENT: fragment, (path&.start_with?("/") ? :ABS_PATH : :REL_PATH) => (path unless path == ""))
      [scheme, userinfo, host, port, registry, path, opaque, query, fragment]
    end

    def make_regexp(schemes = nil)
      schemes ? /(?=(?i:#{Regexp.union(*schemes).source}):)#{pattern[:X_ABS_URI]}/ : regexp[:ABS_URI_REF]
    end

    def extract(text, schemes = nil, &block)
      found = []
      text.scan(make_regexp(schemes)) { found << $& }
      block ? found.each(&block) && nil : found
    end

    def escape(text, unsafe = regexp[:UNSAFE])
      unsafe = /[#{Regexp.escape(unsafe)}]/ unless unsafe.is_a?(Regexp)
      escaped = text.gsub(unsafe) { |chars| chars.bytes.map { |byte| sprintf("%%%02X", byte) }.join }
      escaped.force_encoding(Encoding::US_ASCII)
    end

    def unescape(text, escaped = regexp[:ESCAPED])
      encoding = text.encoding == Encoding::US_ASCII ? Encoding::UTF_8 : text.encoding
      text.b.gsub(escaped) { |code| code[1, 2].hex.chr }.force_encoding(encoding)
    end

    private

    def grammar(overrides)
      rules = { ESCAPED: PATTERN::ESCAPED, UNRESERVED: PATTERN::UNRESERVED, RESERVED: PATTERN::RESERVED,
                HOSTNAME: "(?:[a-zA-Z0-9.-]|%\\h\\h)+" }.merge(overrides)
      char = ->(extra) { "(?:[#{rules[:UNRESERVED]}#{extra}]|#{rules[:ESCAPED]})" }
      uric = char[rules[:RESERVED]]
      path = "/#{char[":@&=+$,;/"]}*"
      rules.update(
        URIC: uric, QUERY: "#{uric}*", FRAGMENT: "#{uric}*", SCHEME: "[a-zA-Z][-+.a-zA-Z\\d]*", PORT: "\\d*",
        USERINFO: "#{char[";:&=+$,"]}*", HOST: "(?:#{rules[:HOSTNAME]}|\\[[\\h.]*:[\\h:.]+\\])",
        REGISTRY: "#{char["$,;:@&=+"]}+", OPAQUE: "#{char[";?:@&=+$,"]}#{uric}*",
        ABS_PATH: path, REL_PATH: "#{char[";@&=+$,"]}+(?:#{path})?"
      )
      # The groups are scheme, opaque, userinfo, host, port, registry, path, query and fragment.
      server = "(?:(?:(#{rules[:USERINFO]})@)?(#{rules[:HOST]})(?::(\\d*))?)?"
      hierarchy = "(?://(?:#{server}|(#{rules[:REGISTRY]}))|(?!//))(#{path})?(?:\\?(#{uric}*))?"
      rules.update(X_ABS_URI: "(#{rules[:SCHEME]}):(?:(#{rules[:OPAQUE]})|#{hierarchy})(?:\\#(#{uric}*))?")
    end
  end
end
