# The one-call ways into CSV: its class methods, `CSV()`, Array#to_csv and String#parse_csv.
class CSV
  class << self
    def parse(data, **options, &block) = block ? new(data, **options).each(&block) : new(data, **options).read
    def parse_line(line, **options) = new(line, **options).shift
    def read(path, **options) = open(path, **options, &:read)
    def readlines(path, **options) = read(path, **options)
    def table(path, **options) = read(path, headers: true, converters: :numeric, header_converters: :symbol, **options)

    def foreach(path, mode = "r", **options, &block)
      return to_enum(:foreach, path, mode, **options) unless block

      open(path, mode, **options) { |csv| csv.each(&block) }
    end

    def open(source, mode = "r", **options)
      file_options = options.except(*DEFAULT_OPTIONS.keys)
      io = source.is_a?(StringIO) ? StringIO.new(source.string, mode) : File.open(source, mode, **file_options)
      skip_byte_order_mark(io) if mode == "r" && options.slice(*ENCODING_OPTIONS).empty?
      begin
        csv = new(io, **options.slice(*DEFAULT_OPTIONS.keys))
        block_given? ? yield(csv) : csv
      ensure
        io.close if block_given? || !csv
      end
    end

    def generate(text = nil, **options)
      io = StringIO.new(text || String.new(encoding: options[:encoding] || Encoding::UTF_8))
      io.seek(0, IO::SEEK_END)
      yield new(io, **options)
      io.string
    end

    def generate_line(row, **options)
      fields = row.is_a?(Array) ? row : []
      encoding = options[:encoding] || fields.find { |field| field.is_a?(String) && !field.ascii_only? }&.encoding
      generate(**options, encoding: encoding) { |csv| csv << row }
    end

    def generate_lines(rows, **options) = generate(**options) { |csv| rows.each { |row| csv << row } }

    def instance(data = $stdout, **options)
      csv = (@instances ||= {})[[data.object_id, options]] ||= new(data, **options)
      block_given? ? yield(csv) : csv
    end

    # An option prefixed `in_` or `input_` is for reading alone, and `out_` or `output_` for writing.
    def filter(input = nil, output = nil, **options)
      reading = side_options(options, /\Ain(?:put)?_/, /\Aout(?:put)?_/)
      writing = side_options(options, /\Aout(?:put)?_/, /\Ain(?:put)?_/)
      copy_headers = reading[:headers] == true && writing[:write_headers]
      source = new(input || ARGF, **reading, **(copy_headers ? { return_headers: true } : {}))
      target = new(output || $stdout, **writing)
      source.each do |row|
        row = row.headers if copy_headers && row.header_row? && !reading[:return_headers]
        yield row
        target << row
      end
    end

    private

    def side_options(options, own, other)
      options.reject { |name, _| name.match?(other) }.transform_keys { |name| name.to_s.sub(own, "").to_sym }
    end

    def skip_byte_order_mark(io)
      return unless io.external_encoding == Encoding::UTF_8 && (start = io.read(3)) && start != "\uFEFF".b

      io.is_a?(StringIO) ? io.rewind : io.ungetbyte(start)
    end
  end
end

def CSV(...) = CSV.instance(...)

class Array
  def to_csv(**options) = CSV.generate_line(self, **options)
end

class String
  def parse_csv(**options) = CSV.parse_line(self, **options)
end
