# The grammar of RFC 2396 and RFC 2732, by which URIs are found in text and escaped.
module URI
  module RFC2396_REGEXP
    # The rules of the RFC's appendix A, as the sources of Regexps.
    module PATTERN
      ALPHA = "a-zA-Z".freeze
      ALNUM = "a-zA-Z\\d".freeze
      HEX = "a-fA-F\\d".freeze
    end
  end

  # Derives the larger rules from the few that a parser can be given in place of the RFC's.
  class OlderGrammar
    BASICS = {
      ESCAPED: "%[a-fA-F\\d]{2}",
      UNRESERVED: "\\-_.!~*'()a-zA-Z\\d",
      RESERVED: ";/?:@&=+$,\\[\\]",
      DOMLABEL: "(?:[a-zA-Z\\d](?:[-a-zA-Z\\d]*[a-zA-Z\\d])?)",
      TOPLABEL: "(?:[a-zA-Z](?:[-a-zA-Z\\d]*[a-zA-Z\\d])?)",
      HOSTNAME: "(?:[a-zA-Z0-9.\\-]|%\\h\\h)+"
    }.freeze

    attr_reader :rules

    def initialize(overrides)
      @rules = BASICS.merge(overrides.slice(*BASICS.keys))
      add_addresses
      add_components
      add_wholes
      @rules = rules.transform_values(&:-@).freeze
    end

    private

    # Adds rules whose sources may name earlier ones, as `<HOST>`.
    def add(**sources)
      sources.each do |name, source|
        rules[name] = source.gsub(/<([A-Z0-9_]+)>/) { rules[$1.to_sym] }
      end
    end

    def one(extra)
      "(?:[<UNRESERVED>#{extra}]|<ESCAPED>)"
    end

    def add_addresses
      groups = "(?:\\h{1,4}:)*"
      ending = "#{groups}(?:\\h{1,4}|<IPV4ADDR>)"
      add IPV4ADDR: "\\d{1,3}(?:\\.\\d{1,3}){3}",
          IPV6ADDR: "(?:#{ending}|(?:#{groups}\\h{1,4})?::(?:#{ending})?)",
          IPV6REF: "\\[<IPV6ADDR>\\]",
          HOST: "(?:<HOSTNAME>|<IPV4ADDR>|<IPV6REF>)",
          PORT: "\\d*",
          HOSTPORT: "<HOST>(?::<PORT>)?"
    end

    def add_components
      add SCHEME: "[a-zA-Z][\\-+.a-zA-Z\\d]*",
          URIC: one("<RESERVED>"),
          URIC_NO_SLASH: one(";?:@&=+$,"),
          USERINFO: "#{one(";:&=+$,")}*",
          REG_NAME: "#{one("$,;:@&=+")}+",
          REL_SEGMENT: "#{one(";@&=+$,")}+",
          PATH_SEGMENTS: "#{one(":@&=+$,;/")}*",
          ABS_PATH: "/<PATH_SEGMENTS>",
          REL_PATH: "<REL_SEGMENT>(?:<ABS_PATH>)?",
          OPAQUE_PART: "<URIC_NO_SLASH><URIC>*",
          QUERY: "<URIC>*",
          FRAGMENT: "<URIC>*"
    end

    # The X_ rules capture each component, in the order that `scan` is known to give them.
    def add_wholes
      authority = "//(?:(?:(?:(<USERINFO>)@)?(<HOST>)(?::(<PORT>))?)?|(<REG_NAME>))"
      query = "(?:\\?(<QUERY>))?"
      fragment = "(?:\\#(<FRAGMENT>))?"
      add NET_PATH: "//(?:(?:<USERINFO>@)?<HOSTPORT>|<REG_NAME>)?(?:<ABS_PATH>)?",
          HIER_PART: "(?:<NET_PATH>|<ABS_PATH>)(?:\\?<QUERY>)?",
          ABS_URI: "<SCHEME>:(?:<HIER_PART>|<OPAQUE_PART>)",
          REL_URI: "(?:<NET_PATH>|<ABS_PATH>|<REL_PATH>)(?:\\?<QUERY>)?",
          URI_REF: "(?:<ABS_URI>|<REL_URI>)?(?:\\#<FRAGMENT>)?",
          X_ABS_URI: "(<SCHEME>):(?:(<OPAQUE_PART>)|(?:#{authority}|(?!//))(<ABS_PATH>)?#{query})" +
                     fragment,
          X_REL_URI: "(?:#{authority}|(<REL_SEGMENT>))?(<ABS_PATH>)?#{query}#{fragment}"
    end
  end
  private_constant :OlderGrammar

  strict_names = "(?:#{OlderGrammar::BASICS[:DOMLABEL]}\\.)*#{OlderGrammar::BASICS[:TOPLABEL]}\\.?"
  OlderGrammar.new({}).rules.merge(HOSTNAME: strict_names.freeze).each do |name, source|
    RFC2396_REGEXP::PATTERN.const_set(name, source)
  end

  class RFC2396_Parser
    include Parsing
    include RFC2396_REGEXP

    # `overrides` replaces the :ESCAPED, :UNRESERVED, :RESERVED or :HOSTNAME pattern.
    def initialize(overrides = {})
      @overrides = overrides.dup
      @derived = {}
    end

    def pattern
      @derived[:pattern] ||= OlderGrammar.new(@overrides).rules
    end

    def regexp
      @derived[:regexp] ||= compile(pattern).freeze
    end

    def split(text)
      refuse(text) unless text.respond_to?(:to_str)
      scheme, authority, path, query, fragment = OUTLINE.match(trim(text.to_str)).captures
      opaque = opaque_piece(scheme, path, query)
      # In this grammar an opaque piece may also start with its question mark.
      opaque = "?#{query}" if scheme && query && !authority && path.empty?
      userinfo, host, port, registry = split_authority(authority)
      refuse(text) unless fits?(:SCHEME, scheme) && fits?(:REGISTRY, registry) &&
                          (opaque ? fits?(:OPAQUE, opaque) : path_fits?(path)) &&
                          fits?(:QUERY, query) && fits?(:FRAGMENT, fragment)
      if scheme && path.empty? && !opaque && !host && !registry
        raise InvalidURIError, "bad URI (absolute but no path): #{text}"
      end

      path = query = nil if opaque
      [scheme, userinfo, host, port, registry, path, opaque, query, fragment]
    end

    def make_regexp(schemes = nil)
      return regexp[:ABS_URI_REF] unless schemes

      /(?=(?i:#{Regexp.union(*schemes).source}):)#{pattern[:X_ABS_URI]}/
    end

    def extract(text, schemes = nil, &block)
      found = []
      text.scan(make_regexp(schemes)) { found << $& }
      return found unless block

      found.each(&block)
      nil
    end

    def escape(text, unsafe = regexp[:UNSAFE])
      unsafe = /[#{Regexp.escape(unsafe)}]/ unless unsafe.is_a?(Regexp)
      escaped = text.gsub(unsafe) { |found| found.b.gsub(/./mn, TBLENCURICOMP_) }
      escaped.force_encoding(Encoding::US_ASCII)
    end

    def unescape(text, escaped = regexp[:ESCAPED])
      encoding = text.encoding == Encoding::US_ASCII ? Encoding::UTF_8 : text.encoding
      text.b.gsub(escaped) { |code| code[1, 2].hex.chr }.force_encoding(encoding)
    end

    private

    def refuse(text)
      raise InvalidURIError, "bad URI (is not URI?): #{text}"
    end

    # `strip` would also drop a NUL.
    def trim(text)
      text.include?("\0") ? text : text.strip
    end

    # Userinfo, host and port; or, if it names no server, a registry in the fourth place.
    def split_authority(authority)
      return if authority.nil? || authority.empty?

      userinfo, host, port = server = AUTHORITY.match(authority).captures
      is_server = fits?(:USERINFO, userinfo) && fits?(:HOST, host) && fits?(:PORT, port)
      is_server ? server : [nil, nil, nil, authority]
    end

    def compile(rules)
      components = rules.slice(*%i[SCHEME USERINFO HOST PORT ABS_PATH REL_PATH QUERY FRAGMENT])
      components.update(OPAQUE: rules[:OPAQUE_PART], REGISTRY: rules[:REG_NAME])
      absolute, relative = rules.values_at(:X_ABS_URI, :X_REL_URI)
      components.transform_values { |source| /\A#{source}\z/ }.update(
        ABS_URI: /\A\s*+#{absolute}\s*\z/, ABS_URI_REF: /#{absolute}/,
        REL_URI: /\A\s*+#{relative}\s*\z/, REL_URI_REF: /#{relative}/,
        URI_REF: /#{rules[:URI_REF]}/, ESCAPED: /#{rules[:ESCAPED]}/,
        UNSAFE: /[^#{rules[:UNRESERVED]}#{rules[:RESERVED]}]/
      )
    end
  end
end
