# The schemes with rules of their own: HTTP, WebSocket, file, FTP and LDAP.
module URI
  module Util
    module_function

    # The argument of a scheme's `build` as a Hash, with the scheme named after the class.
    def make_components_hash(type, parts)
      names = type.component.drop(1)
      parts = names.zip(parts).to_h if parts.is_a?(Array) && parts.size == names.size
      unless parts.is_a?(Hash)
        raise ArgumentError,
              "expected Array of or Hash of components of #{type} (#{names.join(", ")})"
      end

      parts.transform_values(&:dup).merge(scheme: type.name[/\w+\z/].downcase)
    end
  end

  class HTTP < Generic
    DEFAULT_PORT = 80
    COMPONENT = %i[scheme userinfo host port path query fragment].freeze

    def self.build(parts)
      super(Util.make_components_hash(self, parts))
    end

    def request_uri
      "#{"/" unless path.start_with?("/")}#{[path, *query].join("?")}" if path
    end

    def authority
      port == default_port ? host : "#{host}:#{port}"
    end

    def origin = "#{scheme}://#{authority}"
  end

  class HTTPS < HTTP
    DEFAULT_PORT = 443
  end

  class WS < Generic
    DEFAULT_PORT = 80
    COMPONENT = %i[scheme userinfo host port path query].freeze

    def self.build(parts)
      super(Util.make_components_hash(self, parts))
    end

    def request_uri
      "#{"/" unless path.start_with?("/")}#{[path, *query].join("?")}" if path
    end
  end

  class WSS < WS
    DEFAULT_PORT = 443
  end

  class File < Generic
    DEFAULT_PORT = nil
    COMPONENT = %i[scheme host path].freeze

    def self.build(parts)
      super(Util.make_components_hash(self, parts))
    end

    protected

    def set_host(value)
      super(value.nil? || value == "localhost" ? "" : value)
    end

    # A file URI has neither port nor user; those in a text are dropped.
    def set_port(_value) = nil
    def set_userinfo(_value, _password = nil) = nil

    private

    %w[userinfo user password].each do |name|
      define_method(:"check_#{name}") do |*|
        raise InvalidURIError, "cannot set #{name} for file URI"
      end
    end
  end

  # By RFC 1738 the slash after the host is no part of the path, and an absolute path starts
  # with `%2F`.
  class FTP < Generic
    DEFAULT_PORT = 21
    COMPONENT = %i[scheme userinfo host port path typecode].freeze
    TYPECODE = %w[a i d].freeze
    TYPECODE_PREFIX = ";type="

    def self.build(parts)
      parts = Util.make_components_hash(self, parts)
      typecode = parts[:typecode]&.delete_prefix(TYPECODE_PREFIX)
      super(parts.merge(path: parts[:path].to_s)).tap { |uri| uri.typecode = typecode }
    end

    def self.new2(user, password, host, port, path, typecode = nil, _checked = true)
      build([[user, password].compact, host, port, path, typecode])
    end

    attr_reader :typecode

    def initialize(*)
      super
      raise InvalidURIError, "bad URI (is not URI?): #{to_s.inspect}" unless @path

      @path = "/#{@path.delete_prefix("/").sub(%r{\A/}, "%2F")}"
      @path, @typecode = @path.split(TYPECODE_PREFIX, 2)
    end

    def path
      @path.delete_prefix("/").sub(/\A%2F/i, "/")
    end

    def path=(value)
      super("/#{value.sub(%r{\A/}, "%2F")}")
    end

    def typecode=(code)
      unless code.nil? || TYPECODE.include?(code)
        raise InvalidComponentError, "bad typecode(expected #{TYPECODE.join(", ")}): #{code}"
      end

      set_typecode(code)
    end

    protected

    def set_typecode(code)
      @typecode = code
    end

    private

    def path_after(steps)
      Trail.new(@path).follow(steps).to_s
    end

    def path_text
      "#{@path}#{TYPECODE_PREFIX if typecode}#{typecode}"
    end
  end

  # `ldap://host/dn?attributes?scope?filter?extensions`
  class LDAP < Generic
    DEFAULT_PORT = 389
    COMPONENT = %i[scheme host port dn attributes scope filter extensions].freeze
    SCOPE = [SCOPE_ONE = "one", SCOPE_SUB = "sub", SCOPE_BASE = "base"].freeze

    def self.build(parts)
      parts = Util.make_components_hash(self, parts)
      query = parts.values_at(*COMPONENT.last(4)).join("?").sub(/\?+\z/, "")
      path = "/#{parts[:dn].to_s.delete_prefix("/")}"
      super(parts.merge(path:, query: (query unless query.empty?)))
    end

    def initialize(*)
      super
      raise InvalidURIError, "bad LDAP URL" if fragment || !path
    end

    def hierarchical? = false
    def dn = path[1..]

    def dn=(name)
      set_path("/#{name}")
    end

    COMPONENT.last(4).each_with_index do |name, place|
      define_method(name) do
        field = query.to_s.split("?")[place]
        field unless field == ""
      end

      define_method(:"#{name}=") do |value|
        fields = query.to_s.split("?")
        fields[place] = value
        self.query = fields.join("?").sub(/\?+\z/, "")
      end
    end
  end

  class LDAPS < LDAP
    DEFAULT_PORT = 636
  end
end
