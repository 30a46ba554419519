# Changing the components of a URI::Generic.
#
# `uri.host = name` is `check_host(name)` and then `set_host(name)`, and so for the others.
# Schemes in gems override either half by name: Rails' GlobalID does both.
module URI
  # What a component must look like: the parser's `rule`, and the words of the two refusals.
  Demand = Struct.new(:rule, :misfit, :if_opaque) do
    def enforce(uri, value)
      raise InvalidURIError, if_opaque if if_opaque && uri.opaque
      return true if value.nil? || uri.parser.regexp[rule].match?(value)

      raise InvalidComponentError, misfit.sub("%s") { value }.sub("%p") { value.inspect }
    end
  end
  private_constant :Demand

  class Generic
    expected = ->(what, shown = "%s") { "bad component(expected #{what} component): #{shown}" }
    DEMANDS = {
      scheme: [:SCHEME, expected["scheme"]],
      user: [:USERINFO, expected["userinfo component or user"], "cannot set user with opaque"],
      password: [:USERINFO, "bad password component", "cannot set password with opaque"],
      host: [:HOST, expected["host"], "cannot set host with registry or opaque"],
      port: [:PORT, expected["port", "%p"], "cannot set port with registry or opaque"],
      absolute_path: [:ABS_PATH, expected["absolute path"], "path conflicts with opaque"],
      relative_path: [:REL_PATH, expected["relative path"], "path conflicts with opaque"],
      opaque: [:OPAQUE, expected["opaque"]]
    }.transform_values { |row| Demand.new(*row).freeze }.freeze

    # The bytes that are escaped on the way in. The WHATWG's URL Standard lists them.
    UNFIT_FOR_QUERY = /[^!-~]|["#'<>`]/n
    UNFIT_FOR_FRAGMENT = /[^!-~]/n
    private_constant :DEMANDS, :UNFIT_FOR_QUERY, :UNFIT_FOR_FRAGMENT

    %i[scheme user password host port path opaque].each do |name|
      check = :"check_#{name}"
      store = :"set_#{name}"
      define_method(:"#{name}=") do |value|
        __send__(check, value)
        __send__(store, value)
        value
      end
    end

    # Takes "user:password", or the two in an Array. A password that is not given stays.
    def userinfo=(value)
      return if value.nil?

      check_userinfo(*value)
      set_userinfo(*value)
    end

    def hostname=(name)
      is_bare_ipv6 = name&.include?(":") && !(name.start_with?("[") && name.end_with?("]"))
      self.host = is_bare_ipv6 ? "[#{name}]" : name
    end

    def registry=(_name)
      raise InvalidURIError, "cannot set registry"
    end
    alias set_registry registry=
    protected :set_registry

    def query=(text)
      raise InvalidURIError, "query conflicts with opaque" if text && @opaque

      query = escape_unfit(text, UNFIT_FOR_QUERY) do |bytes|
        raise InvalidURIError, "invalid percent escape: #{$&}" if bytes =~ /%\H\H/n
      end
      @query = query
    end

    def fragment=(text)
      @fragment = escape_unfit(text, UNFIT_FOR_FRAGMENT)
    end

    protected

    def set_scheme(name)
      @scheme = name&.downcase
    end

    def set_userinfo(user, password = nil)
      user, password = split_userinfo(user) unless password
      @user = user
      @password = password if password
      [@user, @password]
    end

    def set_user(name)
      set_userinfo(name, @password)
      name
    end

    def set_password(text)
      @password = text
    end

    def set_host(name)
      @host = name
    end

    def set_port(number)
      @port = number.is_a?(String) ? (number.to_i unless number.empty?) : number
    end

    def set_path(text)
      @path = text
    end

    def set_opaque(text)
      @opaque = text
    end

    private

    def split_userinfo(text) = text&.split(":", 2)

    def check_scheme(name) = DEMANDS[:scheme].enforce(self, name)
    def check_user(name) = DEMANDS[:user].enforce(self, name)

    def check_userinfo(user, password = nil)
      user, password = split_userinfo(user) unless password
      check_user(user)
      check_password(password, user)
    end

    def check_password(text, user = @user)
      raise InvalidURIError, "password component depends user component" if text && !user && !opaque

      DEMANDS[:password].enforce(self, text)
    end

    def check_host(name)
      name.nil? || DEMANDS[:host].enforce(self, name)
    end

    def check_port(number)
      number.nil? || DEMANDS[:port].enforce(self, (number unless number.is_a?(Integer)))
    end

    # An FTP path is given without the slash that follows the host.
    def check_path(text)
      return true if text.nil? || (text == "" && !opaque)

      is_rooted = (scheme && scheme != "ftp") || text.match?(%r{\A/})
      DEMANDS[is_rooted ? :absolute_path : :relative_path].enforce(self, text)
    end

    def check_opaque(text)
      if text && (@host || @port || @user || @path)
        raise InvalidURIError, "cannot set opaque with host, port, userinfo or path"
      end

      DEMANDS[:opaque].enforce(self, text)
    end

    # The text in UTF-8, less tabs and line breaks, with the `unfit` bytes escaped. The block sees
    # the bytes before that.
    def escape_unfit(text, unfit)
      return unless text

      text = text.to_str
      bytes = (text.encoding.ascii_compatible? && text.ascii_only? ? text : in_utf8(text)).b
      bytes.delete!("\t\r\n")
      yield bytes if block_given?
      bytes.gsub(unfit, TBLENCURICOMP_).force_encoding(Encoding::US_ASCII)
    end

    def in_utf8(text)
      text.encode(Encoding::UTF_8)
    rescue EncodingError
      text
    end
  end
end
