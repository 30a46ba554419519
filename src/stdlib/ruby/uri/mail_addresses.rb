# The mailto scheme (RFC 6068): `mailto:to?name=value&name=value`.
module URI
  class MailTo < Generic
    include RFC2396_REGEXP

    DEFAULT_PORT = nil
    COMPONENT = %i[scheme to headers].freeze

    # The RFC's `qchar`.
    word = "(?:[\\w.~!$'()*+,;:@-]|%\\h\\h)*+"
    HEADER_REGEXP = /\A#{word}=#{word}(?:&#{word}=#{word})*\z/

    # The HTML Standard's "valid email address": RFC 5322's `atext` or dots, then DNS labels.
    label = "(?!-)[A-Za-z0-9-]{1,63}(?<!-)"
    EMAIL_REGEXP = %r{\A[\w.!\#$%&'*+/=?^`\{|\}~-]+@#{label}(?:\.#{label})*\z}

    class << self
      def build(parts)
        parts = Util.make_components_hash(self, parts)
        headers = header_text(parts[:headers])
        opaque = "#{Array(parts[:to]).join(",")}#{"?" unless headers.empty?}#{headers}"
        super(parts.merge(opaque:))
      end

      private

      # The headers come as text, or as a collection of "name=value" texts or of pairs.
      def header_text(headers)
        return headers.to_s unless headers.is_a?(Array) || headers.is_a?(Hash)

        headers.map { |name, *value| value.empty? ? name : "#{name}=#{value.join}" }.join("&")
      end
    end

    attr_reader :to, :headers

    def initialize(*arguments)
      super
      text = @opaque || (@query && "?#{@query}")
      raise InvalidComponentError, "missing opaque part for mailto URL" unless text

      @opaque = text
      recipients, _, fields = text.partition("?")
      unless recipients.split(/[,;]/).all? { |address| address.match?(/\A[^@]+@[^@]+\z/) }
        raise InvalidComponentError, "unrecognised opaque part for mailtoURL: #{text}"
      end

      checked = arguments[10]
      checked ? self.to = recipients : set_to(recipients)
      checked ? self.headers = fields : set_headers(fields)
    end

    def to=(recipients)
      recipients.to_s.split(/[,;]/).each do |address|
        kind = fault_in(address) or next
        raise InvalidComponentError, "an address in 'to' is invalid as #{kind} #{address.dump}"
      end
      set_to(recipients)
    end

    def headers=(fields)
      unless fields.nil? || fields.empty? || HEADER_REGEXP.match?(fields)
        raise InvalidComponentError, "bad component(expected opaque component): #{fields}"
      end

      set_headers(fields)
    end

    def to_s
      fields = headers.map { |field| field.join("=") }.join("&")
      "#{scheme}:#{to}#{"?" unless headers.empty?}#{fields}#{"#" if fragment}#{fragment}"
    end

    # The message that the URI stands for.
    def to_mailtext
      fields = headers.map { |name, value| [name, URI.decode_www_form_component(value.to_s)] }
      values = ->(wanted) { fields.filter_map { |name, value| value if name == wanted } }
      recipients = [URI.decode_www_form_component(to.to_s), *values["to"]].join(", ")
      lines = fields.filter_map do |name, value|
        next if name == "to" || name == "body"

        "#{URI.decode_www_form_component(name).capitalize}: #{value}\n"
      end
      "To: #{recipients}\n#{lines.join}\n#{values["body"].last}\n"
    end
    alias to_rfc822text to_mailtext

    protected

    def set_to(recipients)
      @to = recipients
    end

    def set_headers(fields)
      @headers = fields.to_s.split("&").map { |field| field.split("=", 2) }
    end

    private

    # What the address fails to be, if anything.
    def fault_in(address)
      return "URI" unless RFC3986_PARSER.regexp[:REL_PATH].match?(address)

      "uri-escaped addr-spec" unless EMAIL_REGEXP.match?(URI.decode_uri_component(address).b)
    end
  end
end
