# URI::Generic: a URI as its components. Making one, reading it, comparing it and writing it out.
module URI
  class Generic
    include URI

    DEFAULT_PORT = nil
    USE_REGISTRY = false
    COMPONENT = %i[scheme userinfo host port registry path opaque query fragment].freeze

    class << self
      def default_port = self::DEFAULT_PORT
      def component = self::COMPONENT
      def use_registry = self::USE_REGISTRY

      # Makes a URI from a Hash or an Array of components, each of which is checked.
      def build(parts)
        names = Generic::COMPONENT
        values = parts.is_a?(Hash) ? names.map { parts.fetch(_1, nil) } : parts
        unless values.is_a?(Array) && values.size == names.size
          raise ArgumentError,
                "expected Array of or Hash of components of #{self} (#{component.join(", ")})"
        end

        new(*values, DEFAULT_PARSER, true)
      end

      # As `build`, but escapes the components if they will not do as they are.
      def build2(parts)
        build(parts)
      rescue InvalidComponentError
        escape = ->(part) { part.is_a?(String) ? RFC2396_PARSER.escape(part) : part }
        build(parts.is_a?(Hash) ? parts.transform_values(&escape) : parts.map(&escape))
      end
    end

    attr_reader :scheme, :user, :password, :host, :port, :path, :query, :opaque, :fragment

    def initialize(scheme, userinfo, host, port, registry, path, opaque, query, fragment,
                   parser = DEFAULT_PARSER, checked = false)
      # Assigned from left to right, the order in which YAML and Marshal then list them.
      @scheme, @user, @password, @host, @port, @path, @query, @opaque, @fragment = nil
      @parser = (parser unless parser.equal?(DEFAULT_PARSER))
      fill_in = checked ? :fill_in_checked : :fill_in
      __send__(fill_in, scheme, userinfo, host, port, path, query, opaque)
      self.fragment = fragment
      if registry
        raise InvalidURIError,
              "the scheme #{@scheme} does not accept registry part: #{registry} (or bad hostname?)"
      end

      set_path("") unless @path || @opaque
      set_port(default_port) if !@port && default_port
    end

    def parser = @parser || DEFAULT_PARSER
    def default_port = self.class.default_port
    def component = self.class.component
    def registry = nil

    def userinfo
      @user && @password ? "#{@user}:#{@password}" : @user
    end

    def decoded_user
      URI.decode_uri_component(@user) if @user
    end

    def decoded_password
      URI.decode_uri_component(@password) if @password
    end

    # The host, without the brackets of an IPv6 address.
    def hostname
      name = host
      name&.start_with?("[") && name.end_with?("]") ? name[1...-1] : name
    end

    def hierarchical? = !@path.nil?
    def absolute? = !@scheme.nil?
    def relative? = !absolute?
    alias absolute absolute?

    def select(*names)
      unless (names - component).empty?
        raise ArgumentError, "expected of components of #{self.class} (#{component.join(", ")})"
      end

      names.map { |name| __send__(name) }
    end

    def normalize
      dup.tap(&:normalize!)
    end

    def normalize!
      set_path("/") if path == ""
      set_scheme(scheme.downcase) if scheme&.match?(/[A-Z]/)
      set_host(host.downcase) if host&.match?(/[A-Z]/)
    end

    def ==(other)
      self.class == other.class && normalize.component_ary == other.normalize.component_ary
    end

    def eql?(other)
      self.class == other.class && parser == other.parser && component_ary.eql?(other.component_ary)
    end

    def hash = component_ary.hash

    def to_s
      "#{@scheme}#{":" if @scheme}#{@opaque || hierarchy_text}#{"#" if @fragment}#{@fragment}"
    end
    alias to_str to_s

    def inspect = "#<#{self.class} #{self}>"

    def coerce(other)
      other.is_a?(String) ? [parser.parse(other), self] : super
    end

    protected

    def component_ary
      component.map { |name| __send__(name) }
    end

    private

    def fill_in(scheme, userinfo, host, port, path, query, opaque)
      set_scheme(scheme)
      set_userinfo(userinfo)
      set_host(host)
      set_port(port)
      set_path(path)
      self.query = query
      set_opaque(opaque)
    end

    def fill_in_checked(*values)
      %i[scheme= userinfo= hostname= port= path= query= opaque=].zip(values) do |writer, value|
        __send__(writer, value)
      end
    end

    def hierarchy_text
      authority = authority_text
      path = path_text
      gap = "/" unless authority.empty? || path.empty? || path.start_with?("/")
      slashes = "//" if @host || @scheme == "file" || @scheme == "postgres"
      "#{slashes}#{authority}#{gap}#{path}#{"?" if @query}#{@query}"
    end

    def authority_text
      userinfo = self.userinfo
      "#{userinfo}#{"@" if userinfo}#{@host}#{":#{@port}" if @port && @port != default_port}"
    end

    def path_text = @path.to_s
  end
end
