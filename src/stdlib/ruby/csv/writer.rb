# Writing rows as CSV text.
class CSV
  class Writer
    attr_reader :lineno, :headers, :row_sep

    def initialize(io, encoding, options, header_converters)
      @io = io
      @encoding = encoding
      @is_encoding_fixed = options[:encoding] || !encoding.ascii_compatible?
      @lineno = 0
      take_separators(options)
      @with_headers, @force, @quote_empty = options.values_at(:headers, :force_quotes, :quote_empty)
      @nil_value, @empty_value = options.values_at(:write_nil_value, :write_empty_value)
      @substitute = !@nil_value.nil? || @empty_value != ""
      @converters = Conversions.new({}, options[:write_converters])
      @headers, @given = header_converters.given_headers(options)
      @force = forced_columns if @force.is_a?(Array)
      self << @headers if @headers && options[:write_headers]
    end

    def <<(row)
      fields = Array === row ? row : fields_of(row)
      @headers ||= fields if @with_headers
      @lineno += 1
      fields = fields.map { |field| substitute(field) } if @substitute
      fields = @converters.apply(fields, @lineno) unless @converters.empty?
      fields = fields.map { |field| narrow(field) } unless @encoding.ascii_compatible?
      texts = @force ? forced_texts(fields) : fields.map { |field| text(field) }
      line = texts.join(@col_sep) << @row_sep
      @io << (line.encoding == @encoding ? line : fit(line))
    end

    def rewind
      @lineno = 0
      @headers = nil unless @given
    end

    private

    def take_separators(options)
      @col_sep = narrow(options[:col_sep].to_s)
      @row_sep = narrow(options[:row_sep] == :auto ? $/ || "\n" : options[:row_sep].to_s)
      @quote = narrow(options[:quote_char].to_s)
      @special = /[\r\n#{Regexp.escape((@col_sep + @quote).chars.uniq.join)}]/
      @plain_numbers = !@special.match?("0123456789+-.eInfinityNaN")
    end

    # UTF-16 and UTF-32 are worked on as UTF-8.
    def narrow(field)
      String === field && !field.encoding.ascii_compatible? ? field.encode(Encoding::UTF_8) : field
    end

    # A String that is being generated takes on the encoding of its rows, unless one was asked for.
    def fit(line)
      return line unless @io.is_a?(StringIO)
      return line.encode(@encoding) if @is_encoding_fixed

      common = Encoding.compatible?(@io.string, line) unless line.ascii_only?
      @io.set_encoding(@encoding = common) if common
      line
    end

    def substitute(field)
      return @nil_value if field.nil?

      field == "" ? @empty_value : field
    end

    def fields_of(row)
      case row
      when Row then row.fields
      when Hash then @headers.map { |header| row[header] }
      else row.collect(&:itself)
      end
    end

    def forced_columns
      @force.filter_map do |column|
        case column
        when Integer then column
        when String, Symbol
          unless @headers
            raise ArgumentError, ":headers is required when you use field name in " \
                                 ":force_quotes: #{column.inspect}: #{@force.inspect}"
          end
          @headers.index { |header| header.to_s == column.to_s }
        else
          raise ArgumentError, ":force_quotes element must be field index or field name: " \
                               "#{column.inspect}: #{@force.inspect}"
        end
      end
    end

    def forced_texts(fields)
      fields.map.with_index do |field, index|
        !@force.is_a?(Array) || @force.include?(index) ? quoted(String(field)) : text(field)
      end
    end

    def text(field)
      unless String === field
        return "" if field.nil?
        return field.to_s if @plain_numbers && (Integer === field || Float === field)

        field = String(field)
      end
      needs_quotes = field.empty? ? @quote_empty : field.valid_encoding? && @special.match?(field)
      needs_quotes ? quoted(field) : field
    end

    def quoted(field)
      field = field.gsub(@quote) { @quote * 2 } if field.include?(@quote)
      "#{@quote}#{field}#{@quote}"
    end
  end
  private_constant :Writer
end
