# URI::Generic: the components of a URI, with their checks, and its text.
module URI
  class Generic
    include URI

    DEFAULT_PORT = nil
    COMPONENT = %i[scheme userinfo host port registry path opaque query fragment].freeze
    USE_REGISTRY = false

    class << self
      def default_port = self::DEFAULT_PORT
      def component = self::COMPONENT
      def use_registry = self::USE_REGISTRY

      def build(parts)
        parts = Generic::COMPONENT.zip(parts).to_h if parts.is_a?(Array) && parts.size == Generic::COMPONENT.size
        unless parts.is_a?(Hash)
          raise ArgumentError, "expected Array of or Hash of components of #{self} (#{component.join(", ")})"
        end
        new(*parts.values_at(*Generic::COMPONENT), DEFAULT_PARSER, true)
      end

      # As `build`, escaping the components if they are refused as they are.
      def build2(parts)
        build(parts)
      rescue InvalidComponentError
        escape = ->(part) { part.is_a?(String) ? RFC2396_PARSER.escape(part) : part }
        build(parts.is_a?(Hash) ? parts.transform_values(&escape) : parts.map(&escape))
      end
    end

    attr_reader :scheme, :user, :password, :host, :port, :path, :query, :opaque, :fragment

    def initialize(scheme, userinfo, host, port, registry, path, opaque, query, fragment, parser = DEFAULT_PARSER,
                   check = false)
      @parser = parser unless parser.equal?(DEFAULT_PARSER)
      if check
        self.scheme, self.hostname, self.port, self.userinfo = scheme, host, port, userinfo
        self.path, self.opaque = path, opaque
      else
        set_scheme(scheme)
        set_host(host)
        set_port(port)
        set_userinfo(userinfo)
        set_path(path)
        set_opaque(opaque)
      end
      self.query, self.fragment = query, fragment
      if registry
        raise InvalidURIError, "the scheme #{@scheme} does not accept registry part: #{registry} (or bad hostname?)"
      end
      set_path("") unless @path || @opaque
      set_port(default_port) unless @port
    end

    def parser = @parser || DEFAULT_PARSER
    def default_port = self.class.default_port
    def component = self.class.component
    def registry = nil
    def userinfo = user && [user, *password].join(":")
    def decoded_user = user && URI.decode_uri_component(user)
    def decoded_password = password && URI.decode_uri_component(password)
    def hostname = host&.start_with?("[") && host.end_with?("]") ? host[1..-2] : host

    def hierarchical? = !@path.nil?
    def absolute? = !@scheme.nil?
    alias absolute absolute?
    def relative? = !absolute?

    %i[scheme user password host port path opaque].each do |name|
      define_method(:"#{name}=") do |value|
        __send__(:"check_#{name}", value)
        __send__(:"set_#{name}", value)
      end
    end

    def userinfo=(value)
      return if value.nil?
      user, password = value.is_a?(Array) ? value : value.split(":", 2)
      check_userinfo(user, password)
      set_userinfo(value)
    end

    def hostname=(name)
      self.host = name&.include?(":") && !name.start_with?("[") ? "[#{name}]" : name
    end

    def registry=(_value)
      raise InvalidURIError, "cannot set registry"
    end

    def query=(text)
      raise InvalidURIError, "query conflicts with opaque" if text && @opaque
      raise InvalidURIError, "invalid percent escape: #{$&}" if text && text.to_str.b =~ /%\H\H/
      @query = text && percent_encode(text, /[^!$-&(-;=?-_a-~]/)
    end

    def fragment=(text)
      @fragment = text && percent_encode(text, /[^!-~]/)
    end

    def normalize = dup.tap(&:normalize!)

    def normalize!
      set_path("/") if path&.empty?
      set_scheme(scheme)
      set_host(host.downcase) if host
    end

    def to_s
      text = +"#{scheme}#{":" if scheme}#{opaque}"
      unless opaque
        text << "//" if host || %w[file postgres].include?(scheme)
        text << authority_text
        written = path_text
        text << "/" if host && !written.empty? && !written.start_with?("/")
        text << written
        text << "?#{query}" if query
      end
      fragment ? text << "##{fragment}" : text
    end
    alias to_str to_s

    def inspect = "#<#{self.class} #{self}>"

    def ==(other) = self.class == other.class && normalize.component_ary == other.normalize.component_ary
    def eql?(other) = self.class == other.class && parser == other.parser && component_ary.eql?(other.component_ary)
    def hash = component_ary.hash

    def select(*names)
      unless (names - component).empty?
        raise ArgumentError, "expected of components of #{self.class} (#{component.join(", ")})"
      end
      names.map { |name| __send__(name) }
    end

    def coerce(other) = other.is_a?(String) ? [parser.parse(other), self] : super

    protected

    def component_ary = select(*component)

    def set_scheme(value) = @scheme = value&.downcase
    def set_user(value) = @user = value
    def set_password(value) = @password = value
    def set_host(value) = @host = value
    def set_port(value) = @port = value.nil? || value == "" ? nil : value.to_i
    def set_path(value) = @path = value
    def set_opaque(value) = @opaque = value

    def set_userinfo(value, password = nil)
      @user, password = value.is_a?(String) && !password ? value.split(":", 2) : [*value, password]
      @password = password if password || !@user
    end

    private

    def authority_text = "#{userinfo}#{"@" if userinfo}#{host}#{":#{port}" if port && port != default_port}"
    def path_text = @path.to_s

    def percent_encode(text, unsafe)
      bytes = text.to_str.b.delete("\t\r\n")
      bytes.gsub(unsafe) { |byte| sprintf("%%%02X", byte.ord) }.force_encoding(Encoding::US_ASCII)
    end

    def check_syntax(value, rule, expected, shown = value)
      return true if value.nil? || parser.regexp[rule].match?(value)
      raise InvalidComponentError, "bad component(expected #{expected} component): #{shown}"
    end

    def check_not_opaque(value, name)
      raise InvalidURIError, "cannot set #{name} with registry or opaque" if value && @opaque
    end

    def check_scheme(value) = check_syntax(value, :SCHEME, "scheme")
    def check_userinfo(user, password = nil) = check_user(user) && check_password(password, user)

    def check_user(value)
      check_not_opaque(value, "user")
      check_syntax(value, :USERINFO, "userinfo component or user")
    end

    def check_password(value, user = @user)
      check_not_opaque(value, "password")
      raise InvalidURIError, "password component depends user component" if value && !user
      raise InvalidComponentError, "bad password component" if value && !parser.regexp[:USERINFO].match?(value)
    end

    def check_host(value)
      check_not_opaque(value, "host")
      check_syntax(value, :HOST, "host")
    end

    def check_port(value)
      check_not_opaque(value, "port")
      value.is_a?(Integer) || check_syntax(value, :PORT, "port", value.inspect)
    end

    def check_path(value)
      raise InvalidURIError, "path conflicts with opaque" if value && @opaque
      return if value.nil? || value.empty?
      return check_syntax(value, :ABS_PATH, "absolute path") if @scheme && @scheme != "ftp"
      check_syntax(value, value.start_with?("/") ? :ABS_PATH : :REL_PATH, "relative path")
    end

    def check_opaque(value)
      if value && (@host || @port || @user || @path)
        raise InvalidURIError, "cannot set opaque with host, port, userinfo or path"
      end
      check_syntax(value, :OPAQUE, "opaque")
    end
  end
end
