# URI::MailTo: `mailto:address?header=value` (RFC 6068).
module URI
  class MailTo < Generic
    COMPONENT = %i[scheme to headers].freeze

    # A valid address as the HTML standard defines it.
    label = "[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?"
    EMAIL_REGEXP = %r{\A[a-zA-Z0-9.!\#$%&'*+/=?^_`{|}~-]+@#{label}(?:\.#{label})*\z}

    field = "(?:%\\h\\h|[!$'-.0-;@-Z_a-z~])*"
    HEADER_REGEXP = /\A#{field}=#{field}(?:&#{field}=#{field})*\z/

    def self.build(parts)
      parts = Util.make_components_hash(self, parts)
      headers = parts[:headers]
      if headers.is_a?(Enumerable)
        headers = headers.map { |pair| pair.is_a?(Array) ? "#{pair[0]}=#{pair.drop(1).join}" : pair }.join("&")
      end
      to = Array(parts[:to]).join(",")
      opaque = "#{to}#{"?" unless headers.to_s.empty?}#{headers}"
      super(scheme: parts[:scheme], opaque: opaque).tap do |uri|
        uri.to = to
        uri.headers = headers&.to_s
      end
    end

    attr_reader :to, :headers

    def initialize(*)
      super
      @opaque, @query = "?#{@query}", nil if @query && !@opaque
      raise InvalidComponentError, "missing opaque part for mailto URL" unless @opaque

      @to, _, fields = @opaque.partition("?")
      unless @to.split(/[,;]/).all? { |address| address.match?(/\A[^@]+@[^@]+\z/) }
        raise InvalidComponentError, "unrecognised opaque part for mailtoURL: #{@opaque}"
      end
      @headers = split_headers(fields)
    end

    def to=(addresses)
      addresses.to_s.split(/[,;]/).each do |address|
        next if !address.match?(/[?&=]/) && EMAIL_REGEXP.match?(URI.decode_uri_component(address))
        raise InvalidComponentError, "an address in 'to' is invalid as uri-escaped addr-spec #{address.dump}"
      end
      @to = addresses
    end

    def headers=(text)
      unless text.to_s.empty? || HEADER_REGEXP.match?(text)
        raise InvalidComponentError, "bad component(expected opaque component): #{text}"
      end
      @headers = split_headers(text.to_s)
    end

    def to_s
      fields = headers.map { |pair| pair.join("=") }.join("&")
      "#{scheme}:#{to}#{"?" unless fields.empty?}#{fields}#{"#" if fragment}#{fragment}"
    end
    alias to_str to_s

    def to_mailtext
      fields = [["to", to], *headers].map { |name, value| [name, URI.decode_www_form_component(value.to_s)] }
      recipients, others = fields.partition { |name, _| name == "to" }
      bodies, others = others.partition { |name, _| name == "body" }
      head = others.map { |name, value| "#{URI.decode_www_form_component(name).capitalize}: #{value}\n" }.join
      "To: #{recipients.map(&:last).join(", ")}\n#{head}\n#{bodies.last&.last}\n"
    end
    alias to_rfc822text to_mailtext

    private

    def split_headers(text) = text.split("&").map { |field| field.split("=", 2) }
  end
end
