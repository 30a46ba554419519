# Writing rows as CSV text.
class CSV
  class Writer
    attr_reader :lineno, :headers, :row_sep

    def initialize(io, options, header_converters)
      @io = io
      @lineno = 0
      @col_sep = options[:col_sep].to_s
      @row_sep = options[:row_sep] == :auto ? $/ || "\n" : options[:row_sep].to_s
      @quote = options[:quote_char].to_s
      @special = /[\r\n#{Regexp.escape((@col_sep + @quote).chars.uniq.join)}]/
      @plain_numbers = !@special.match?("0123456789+-.eInfinityNaN")
      @with_headers, @write_headers, @force, @quote_empty, @nil_value, @empty_value =
        options.values_at(:headers, :write_headers, :force_quotes, :quote_empty, :write_nil_value, :write_empty_value)
      @substitute = !@nil_value.nil? || @empty_value != ""
      @converters = Conversions.new({}, options[:write_converters])
      @given = @with_headers if @with_headers.is_a?(Array)
      @given = CSV.parse_line(@with_headers, **options.slice(:col_sep, :quote_char)) if @with_headers.is_a?(String)
      @headers = header_converters.apply(@given, 0) if @given
      @force = forced_columns if @force.is_a?(Array)
      self << @headers if @headers && @write_headers
    end

    def <<(row)
      fields = Array === row ? row : fields_of(row)
      @headers ||= fields if @with_headers
      @lineno += 1
      fields = fields.map { |field| field.nil? ? @nil_value : field == "" ? @empty_value : field } if @substitute
      fields = @converters.apply(fields, @lineno, skip_nil: false) unless @converters.empty?
      texts = @force ? forced_texts(fields) : fields.map { |field| text(field) }
      @io << (texts.join(@col_sep) << @row_sep)
    end

    def rewind
      @lineno = 0
      @headers = nil unless @given
    end

    private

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
            raise ArgumentError, ":headers is required when you use field name in :force_quotes: " \
                                 "#{column.inspect}: #{@force.inspect}"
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

    def quoted(field) = "#{@quote}#{field.include?(@quote) ? field.gsub(@quote) { @quote * 2 } : field}#{@quote}"
  end
  private_constant :Writer
end
