# The one-call ways into CSV: its class methods, `CSV()`, Array#to_csv and String#parse_csv.
class CSV
  class << self
    def parse(data, **options, &block)
      csv = new(data, **options)
      block ? csv.each(&block) : csv.read
    end

    def parse_line(line, **options) = new(line, **options).shift
    def read(path, **options) = open(path, **options, &:read)
    def readlines(path, **options) = read(path, **options)

    def table(path, **options)
      read(path, headers: true, converters: :numeric, header_converters: :symbol, **options)
    end

    def foreach(path, mode = "r", **options, &block)
      return to_enum(:foreach, path, mode, **options) unless block

      open(path, mode, **options) { |csv| csv.each(&block) }
    end

    def open(source, mode = "r", **options)
      io = open_io(source, mode, options.except(*DEFAULT_OPTIONS.keys))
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
      texts = row.is_a?(Array) ? row.grep(String) : []
      telling = texts.find { |text| !text.ascii_only? } || texts.first
      text = String.new(encoding: options[:encoding] || telling&.encoding || Encoding::UTF_8)
      generate(text, **options) { |csv| csv << row }
    end

    def generate_lines(rows, **options)
      generate(**options) { |csv| rows.each { |row| csv << row } }
    end

    def instance(data = $stdout, **options)
      csv = (@instances ||= {})[[data.object_id, options]] ||= new(data, **options)
      block_given? ? yield(csv) : csv
    end

    # An option that starts `in_` or `input_` is for reading alone; `out_` or `output_`, writing.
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

    def open_io(source, mode, options)
      return StringIO.new(source.string, mode) if source.is_a?(StringIO)

      binary = mode.is_a?(String) && !mode.match?(/\A[^:]*[bt]/) && wide?(mode, options)
      File.open(source, mode, **options, **(binary ? { binmode: true } : {}))
        .tap { |io| io.set_encoding(Encoding.default_external) if binary && binary_io?(io) }
    end

    def binary_io?(io) = io.external_encoding == Encoding::BINARY

    # UTF-16 and UTF-32 can be read only in binary mode.
    def wide?(mode, options)
      names = [mode[/:.*/], *options.values_at(*ENCODING_OPTIONS)].compact
      names << Encoding.default_external if names.empty?
      names.any? { |name| name.to_s.match?(/UTF-(?:16|32)/i) }
    end

    def side_options(options, own, other)
      options.reject { |name, _| name.match?(other) }
             .transform_keys { |name| name.to_s.sub(own, "").to_sym }
    end

    def skip_byte_order_mark(io)
      start = io.read(3) if io.external_encoding == Encoding::UTF_8
      return if start.nil? || start == "\uFEFF".b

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
