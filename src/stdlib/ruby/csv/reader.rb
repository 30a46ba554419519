# Turning parsed rows into what the options ask for: converted fields, and Rows under headers.
class CSV
  class Reader
    attr_reader :headers

    def initialize(parser, options, converters, header_converters)
      @parser = parser
      @converters = converters
      @header_converters = header_converters
      @with_headers, @return_headers = options.values_at(:headers, :return_headers)
      @nil_value, @empty_value = options.values_at(:nil_value, :empty_value)
      @keep_unconverted = options[:unconverted_fields]
      @substitute = !@nil_value.nil? || @empty_value != ""
      @headers, @given = header_converters.given_headers(options)
    end

    def header_row? = @with_headers && @headers.nil?

    def shift
      if @with_headers && !@started
        @started = true
        names = read_headers or return
        return remember(Row.new(@headers, names, true), @given ? [] : names) if @return_headers
      end
      raw = fields = @parser.shift or return
      fields = fields.map { |field| substitute(field) } if @substitute
      unless @converters.empty?
        fields = @converters.apply(fields, @parser.lineno, @headers, @parser.quoted)
      end
      row = @headers ? Row.new(@headers, fields) : fields
      @keep_unconverted ? remember(row, raw.dup) : row
    end

    private

    def read_headers
      names = @given || @parser.shift or return
      @headers ||= @header_converters.apply(names, @parser.lineno, nil, @parser.quoted,
                                            skip_nil: true)
      @headers = @headers.map { |name| name.is_a?(String) ? -name : name }
      names
    end

    def substitute(field)
      return @nil_value if field.nil?

      field.empty? ? @empty_value : field
    end

    def remember(row, raw)
      row.define_singleton_method(:unconverted_fields) { raw } if @keep_unconverted
      row
    end
  end
  private_constant :Reader
end
