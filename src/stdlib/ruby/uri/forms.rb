# Percent-encoding of components and of `application/x-www-form-urlencoded` data.
module URI
  class << self
    def encode_uri_component(value, encoding = nil)
      text = value.to_s
      if encoding && text.encoding != Encoding::BINARY && encoding != Encoding::BINARY
        text = text.encode(Encoding::UTF_8, invalid: :replace, undef: :replace)
                   .encode(encoding, fallback: ->(char) { "&##{char.ord};" })
      end
      text.b.gsub(/[^*.\w-]/) { |byte| sprintf("%%%02X", byte.ord) }.force_encoding(Encoding::US_ASCII)
    end

    def encode_www_form_component(value, encoding = nil) = encode_uri_component(value, encoding).gsub("%20", "+")

    def decode_uri_component(text, encoding = Encoding::UTF_8) = percent_decode(well_formed(text), encoding)

    def decode_www_form_component(text, encoding = Encoding::UTF_8)
      percent_decode(well_formed(text).tr("+", " "), encoding)
    end

    def encode_www_form(fields, encoding = nil)
      fields.map do |name, value|
        name = encode_www_form_component(name, encoding)
        pair = ->(item) { "#{name}=#{encode_www_form_component(item, encoding)}" }
        next name if value.nil?
        value.respond_to?(:to_ary) ? value.to_ary.map { |item| pair[item] unless item.nil? }.join("&") : pair[value]
      end.join("&")
    end

    def decode_www_form(text, encoding = Encoding::UTF_8, separator: "&", use__charset_: false, isindex: false)
      raise ArgumentError, "the input of URI.decode_www_form must be ASCII only string" unless text.ascii_only?

      pairs = text.each_line(separator, chomp: true).with_index.map do |field, place|
        field = "=#{field}" if isindex && place == 0 && !field.include?("=")
        field.partition("=").values_at(0, 2).map { |part| percent_decode(part.tr("+", " "), Encoding::BINARY) }
      end
      declared = pairs.assoc("_charset_")&.last&.downcase if use__charset_
      encoding = Encoding.name_list.find { |name| name.downcase == declared } || encoding if declared
      pairs.each { |pair| pair.each { |part| part.force_encoding(encoding).scrub! } }
    end

    private

    def well_formed(text)
      raise ArgumentError, "invalid %-encoding (#{text})" if text.b.match?(/%(?!\h\h)/)
      text.b
    end

    def percent_decode(text, encoding) = text.b.gsub(/%\h\h/) { |code| code[1, 2].hex.chr }.force_encoding(encoding)
  end
end
