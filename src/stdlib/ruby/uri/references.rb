# One URI in terms of another: resolving a reference (RFC 3986, section 5), making one, and finding a proxy.
module URI
  class Generic
    def merge(other)
      reference = parser.join(other)
      return reference if reference.absolute?
      raise BadURIError, "both URI are relative" unless absolute?

      target = dup
      if reference.host
        target.set_userinfo(reference.userinfo)
        target.set_host(reference.host)
        target.set_port(reference.port || default_port)
        target.set_path(reference.path)
      elsif !reference.path.empty? && @path
        directory = reference.path.start_with?("/") ? "" : @path[%r{.*/}m] || "/"
        target.set_path(without_dot_segments(directory + reference.path))
      end
      same_document = !reference.query && !reference.host && reference.path.empty?
      target.query = reference.query unless same_document
      target.fragment = reference.fragment if reference.fragment || !same_document
      target
    end
    alias + merge

    def merge!(other)
      merged = merge(other)
      return if merged == self
      merged.instance_variables.each { |name| instance_variable_set(name, merged.instance_variable_get(name)) }
      self
    end

    def route_to(other) = parser.join(other).route_from(self)

    def route_from(other)
      base = parser.join(other)
      [self, base].each { |uri| raise BadURIError, "relative URI: #{uri}" if uri.relative? }
      return dup if scheme != base.scheme || opaque != base.opaque
      return relative_uri(fragment:) if opaque

      if [userinfo, host&.downcase, port] != [base.userinfo, base.host&.downcase, base.port]
        return dup unless userinfo || host
        return relative_uri(userinfo:, host:, port: (port if port != default_port), path:, query:, fragment:)
      end
      return relative_uri(query: (query if query != base.query), fragment:) if path == base.path

      route = path_from(base.path)
      relative_uri(path: route == "./" && query ? "" : route, query:, fragment:)
    end
    alias - route_from

    # The proxy that the environment names for this URI. Loopback hosts are known by their spelling alone.
    def find_proxy(env = ENV)
      raise BadURIError, "relative URI: #{self}" if relative?

      name = "#{scheme}_proxy"
      # Under CGI, HTTP_PROXY comes from a request header.
      names = name == "http_proxy" && env.key?("REQUEST_METHOD") ? [name, "CGI_HTTP_PROXY"] : [name, name.upcase]
      proxy = env[names[0]] || env[names[1]]
      return if proxy.nil? || proxy.empty? || hostname&.match?(/\A(?:localhost|127(?:\.\d+){3}|::1)\z/i)

      exceptions = env["no_proxy"] || env["NO_PROXY"]
      URI.parse(proxy) if !exceptions || !hostname || Generic.use_proxy?(hostname, hostname, port, exceptions)
    end

    def self.use_proxy?(hostname, address, port, exceptions)
      number = ->(ip) { ip.split(".").inject(0) { |sum, octet| sum << 8 | octet.to_i } }
      exceptions.downcase.scan(/([^:,\s]+)(?::(\d+))?/).none? do |pattern, only_port|
        next false if only_port && only_port.to_i != port
        if (network = pattern.match(%r{\A([\d.]+)/(\d+)\z})) && address&.match?(/\A[\d.]+\z/)
          (number[network[1]] ^ number[address]) >> (32 - network[2].to_i) == 0
        else
          hostname.downcase == pattern || hostname.downcase.end_with?(".#{pattern.delete_prefix(".")}")
        end
      end
    end

    private

    def relative_uri(**parts) = Generic.new(*parts.values_at(*Generic::COMPONENT), parser)

    def without_dot_segments(path)
      segments = path.delete_prefix("/").split("/", -1)
      kept = segments.each_with_object([]) do |segment, stack|
        segment == ".." ? stack.pop : (stack << segment unless segment == ".")
      end
      kept << "" if [".", ".."].include?(segments.last)
      "/#{kept.join("/")}"
    end

    def path_from(base)
      return path if path.match?(%r{(?:\A|/)\.\.?(?:/|\z)})

      from, to = base.scan(%r{[^/]*/}), path.scan(%r{[^/]*/|[^/]+})
      shared = from.zip(to).take_while { |left, right| left == right }.size
      route = "../" * (from.size - shared) + to.drop(shared).join
      route.empty? || route.match?(%r{\A[^/]*:}) ? "./#{route}" : route
    end
  end
end
