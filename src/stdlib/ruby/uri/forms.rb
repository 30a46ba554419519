# Percent-encoding, and the application/x-www-form-urlencoded format of the WHATWG's URL Standard.
module URI
  # Byte to escape and back. Gems read these tables by name.
  TBLENCURICOMP_ = (0..255).to_h { |byte| [byte.chr, format("%%%02X", byte).freeze] }.freeze
  TBLENCWWWCOMP_ = TBLENCURICOMP_.merge(" " => "+".freeze).freeze
  digits = [*"0".."9", *"A".."F", *"a".."f"]
  TBLDECWWWCOMP_ = digits.product(digits).to_h do |high, low|
    ["%#{high}#{low}", "#{high}#{low}".hex.chr.freeze]
  end.merge("+" => " ".freeze).freeze

  # The labels of the WHATWG's Encoding Standard that Ruby lacks or reads differently.
  WEB_LABELS = {
    "UTF-8" => /\A(?:unicode-1-1-)?utf-?8\z/,
    "UTF-16LE" => /\Autf-16\z/,
    "Windows-1252" => /\A(?:(?:us-)?ascii|iso[-_]?8859-?1|l(?:atin)?1|(?:cp|ibm)819)\z/,
    "Windows-1254" => /\A(?:iso[-_]?8859-?9|l(?:atin)?5)\z/,
    "ISO-8859-2" => /\Al(?:atin)?2\z/,
    "KOI8-R" => /\Akoi8?(?:_r)?\z/,
    "GBK" => /\A(?:gb_?2312|x-gbk|chinese)\z/,
    "Windows-31J" => /\A(?:shift[-_]jis|(?:x-)?sjis|ms932|ms_kanji)\z/,
    "CP51932" => /\A(?:x-)?euc-jp\z/,
    "CP50221" => /\Aiso-2022-jp\z/
  }.freeze
  private_constant :WEB_LABELS

  class << self
    def encode_www_form_component(text, encoding = nil)
      percent_encode(text, encoding, TBLENCWWWCOMP_)
    end

    def encode_uri_component(text, encoding = nil)
      percent_encode(text, encoding, TBLENCURICOMP_)
    end

    def decode_www_form_component(text, encoding = Encoding::UTF_8)
      percent_decode(well_escaped(text), /\+|%\h\h/n).force_encoding(encoding)
    end

    def decode_uri_component(text, encoding = Encoding::UTF_8)
      percent_decode(well_escaped(text), /%\h\h/n).force_encoding(encoding)
    end

    def encode_www_form(pairs, encoding = nil)
      fields = pairs.map do |name, value|
        name = encode_www_form_component(name, encoding)
        next name if value.nil?

        values = value.respond_to?(:to_ary) ? value.to_ary : [value]
        values.map { "#{name}=#{encode_www_form_component(_1, encoding)}" unless _1.nil? }.join("&")
      end
      fields.join("&").force_encoding(Encoding::US_ASCII)
    end

    def decode_www_form(text, encoding = Encoding::UTF_8,
                        separator: "&", use__charset_: false, isindex: false)
      unless text.ascii_only?
        raise ArgumentError, "the input of URI.decode_www_form must be ASCII only string"
      end

      encoding = Encoding.find(encoding)
      fields = text.b.each_line(separator).map { |field| field.delete_suffix(separator) }
      fields[0] = "=#{fields[0]}" if isindex && fields[0] && !fields[0].include?("=")
      pairs = fields.map do |field|
        field.partition("=").values_at(0, 2).map { percent_decode(_1, /\+|%\h\h/n) }
      end
      encoding = declared_encoding(pairs) || encoding if use__charset_
      pairs.each { |pair| pair.each { _1.force_encoding(encoding).scrub! } }
    end

    # The encoding that a web page means by a label, or nil.
    def get_encoding(label)
      label = label.to_str.strip.downcase
      Encoding.find(WEB_LABELS.find { |_, labels| labels.match?(label) }&.first || label)
    rescue ArgumentError
      nil
    end

    private

    def percent_encode(text, encoding, escapes)
      text = text.to_s
      if encoding && encoding != Encoding::BINARY && text.encoding != Encoding::BINARY
        text = text.encode(Encoding::UTF_8, invalid: :replace, undef: :replace).scrub
        text = text.encode(encoding, fallback: ->(missing) { "&##{missing.ord};" })
      end
      text.b.gsub(/[^A-Za-z0-9*._-]/n, escapes).force_encoding(Encoding::US_ASCII)
    end

    def percent_decode(text, escapes)
      text.b.gsub(escapes, TBLDECWWWCOMP_)
    end

    def well_escaped(text)
      raise ArgumentError, "invalid %-encoding (#{text})" if text.b.match?(/%(?!\h\h)/n)

      text
    end

    def declared_encoding(pairs)
      pairs.filter_map { |name, label| get_encoding(label) if name == "_charset_" }.first
    end
  end
end
