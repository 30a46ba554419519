# frozen_string_literal: true

module Balas
  # A Rack middleware that answers a failed request with the page of its error.
  #
  # The page shows source and values, so it is served only in development, and only to a request
  # that is plainly from this machine. For any other, the error goes on as if this were not here.
  class ErrorPage
    LOOPBACK_V4 = /127(?:\.\d{1,3}){3}/
    LOOPBACK = /\A(?:(?:::ffff:)?#{LOOPBACK_V4}|::1)\z/i
    # A foreign site can point its own name at 127.0.0.1, but the browser still sends that name.
    LOCAL_HOST = /(?:(?:[a-z\d-]+\.)*localhost|#{LOOPBACK_V4}|\[::1\])(?::\d+)?/i
    # A proxy on this machine connects from loopback on behalf of anyone. What these headers say
    # can be forged, so it is enough that one is there.
    PROXY_HEADER = /\AHTTP_(?:.*FORWARDED.*|VIA|.*(?:REAL|CLIENT|CONNECTING)_IP|X_ORIGINAL_.*)\z/
    ENVIRONMENT_VARIABLES = %w[APP_ENV RACK_ENV RAILS_ENV].freeze
    HEADERS = {
      "cache-control" => "no-store",
      "x-content-type-options" => "nosniff",
      # The page has a policy of its own, which narrows the styles to its one sheet.
      "content-security-policy" =>
        "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
    }.freeze
    PARSED_PARAMS = %w[rack.request.query_hash rack.request.form_hash sinatra.error.params].freeze
    private_constant(*constants(false))

    # `enabled: true` or `false` takes the place of the test for development.
    def initialize(app, options = {})
      unknown = options.keys - [:enabled]
      raise ArgumentError, "unknown keyword: #{unknown.first.inspect}" unless unknown.empty?

      @app = app
      @enabled = options[:enabled]
      return if [nil, true, false].include?(@enabled)

      raise ArgumentError, "enabled: must be true, false or nil"
    end

    def call(env)
      return @app.call(env) if @enabled == false || !local?(env)

      begin
        response = @app.call(env)
      rescue SystemExit, SignalException, NoMemoryError
        raise
      rescue Exception => error
        raise unless enabled_for?(error)

        # Sinatra logs the errors that pass through it.
        env["rack.errors"]&.puts(error.report) unless error.equal?(env["sinatra.error"])
        return answer(env, error)
      end
      uncover(env, response)
    end

    private

    def local?(env)
      text = ->(name) { env[name].to_s.b }
      LOOPBACK.match?(text["REMOTE_ADDR"]) &&
        /\A#{LOCAL_HOST}\z/o.match?(text["HTTP_HOST"]) &&
        # With open CORS headers, a foreign site's script could read the answer.
        (!env.key?("HTTP_ORIGIN") || %r{\Ahttps?://#{LOCAL_HOST}\z}o.match?(text["HTTP_ORIGIN"])) &&
        env.each_key.none? { |name| PROXY_HEADER.match?(name.to_s.b) }
    end

    # Something has to say that this is development, and nothing may say otherwise.
    def enabled_for?(error)
      return true if @enabled

      names = ENV.values_at(*ENVIRONMENT_VARIABLES).compact.reject(&:empty?)
      names += sinatra_apps(error).map { |app| app.settings.environment.to_s }
      names.uniq == ["development"]
    end

    # An app may set its environment itself, and may stand on either side of this middleware.
    def sinatra_apps(error)
      return [] unless defined?(::Sinatra::Wrapper)

      [@app, *error.frames.map(&:receiver)].select do |app|
        ::Sinatra::Base === app || ::Sinatra::Wrapper === app ||
          (Class === app && app < ::Sinatra::Base)
      end
    end

    # Sinatra rescues an error itself, and leaves it in the environment. A status other than 500 is
    # an answer that the app has chosen.
    def uncover(env, response)
      status, _, body = response
      error = env["sinatra.error"] || env["rack.exception"]
      return response unless status == 500 && Exception === error && enabled_for?(error)

      body.close if body.respond_to?(:close)
      answer(env, error)
    end

    def answer(env, error)
      is_browser = env["HTTP_ACCEPT"].to_s.b.include?("text/html")
      text = is_browser ? error.report(format: :html, context: context_of(env)) : error.report
      type = is_browser ? "text/html" : "text/plain"
      headers = HEADERS.merge("content-type" => "#{type}; charset=utf-8",
                              "content-length" => text.bytesize.to_s)
      [500, headers, env["REQUEST_METHOD"] == "HEAD" ? [] : [text]]
    end

    # Only what is at hand: the body is not read, and nothing is parsed for the page's sake.
    def context_of(env)
      method, script, path, query =
        env.values_at("REQUEST_METHOD", "SCRIPT_NAME", "PATH_INFO", "QUERY_STRING")
           .map { |part| String.new(part.to_s, encoding: "UTF-8") }
      headers = env.select { |name, _| name.to_s.start_with?("HTTP_", "CONTENT_") }
      {
        request: "#{method} #{script}#{path}#{"?" unless query.empty?}#{query}",
        params: {}.merge(*env.values_at(*PARSED_PARAMS).grep(Hash)),
        headers: headers.to_h { |name, value| [header_name(name), value] }
      }
    end

    def header_name(name)
      name.to_s.b.delete_prefix("HTTP_").split("_").map(&:capitalize).join("-")
    end
  end
end
