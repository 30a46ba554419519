# Which proxy the environment names for a URI.
module URI
  class Generic
    class << self
      # Whether no entry of a `no_proxy` list covers the server. An entry is a domain, a ".domain"
      # for its subdomains alone, an address or a network, and may end in a port.
      def use_proxy?(hostname, address, port, no_proxy)
        no_proxy.scan(/([^:,\s]+)(?::(\d+))?/).none? do |place, only_port|
          next false if only_port && only_port.to_i != port

          in_domain?(hostname.downcase, place.downcase) || in_network?(address, place)
        end
      end

      private

      def in_domain?(hostname, domain)
        hostname == domain || hostname.end_with?(domain.start_with?(".") ? domain : ".#{domain}")
      end

      def in_network?(address, network)
        return false unless address && network.match?(%r{\A[\d./]+\z})

        require "ipaddr"
        begin
          IPAddr.new(network).include?(address)
        rescue IPAddr::Error
          false
        end
      end
    end

    def find_proxy(env = ENV)
      raise BadURIError, "relative URI: #{self}" if relative?

      proxy = proxy_setting(env)
      return if proxy.nil? || proxy.empty?
      return URI.parse(proxy) unless hostname

      address = host_address
      return if address == "::1" || address&.start_with?("127.")

      exceptions = env["no_proxy"] || env["NO_PROXY"] || ""
      URI.parse(proxy) if Generic.use_proxy?(hostname, address, port, exceptions)
    end

    private

    # Under CGI a client can set HTTP_PROXY through a header, so only the lower-case name counts.
    def proxy_setting(env)
      name = "#{scheme.downcase}_proxy"
      return env[name] || env[name.upcase] unless name == "http_proxy"
      return env.to_hash[name] || env["CGI_HTTP_PROXY"] if env.include?("REQUEST_METHOD")

      env[name] || env["HTTP_PROXY"]&.tap do
        warn "The environment variable HTTP_PROXY is discouraged.  Use http_proxy.", uplevel: 3
      end
    end

    def host_address
      require "socket"
      begin
        IPSocket.getaddress(hostname)
      rescue SocketError
        nil
      end
    end
  end
end
