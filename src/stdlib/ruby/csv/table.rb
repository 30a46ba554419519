# CSV::Table: Rows that can be reached by row, by column, or by whichever an index suggests.
class CSV
  class Table
    include Enumerable

    attr_reader :mode

    def initialize(rows, headers: nil)
      @table = rows
      @headers = headers || rows.first&.headers || []
      @mode = :col_or_row
    end

    def initialize_copy(other)
      @table = other.table.dup
    end

    %i[col row col_or_row].each do |mode|
      define_method(:"by_#{mode}") { dup.public_send(:"by_#{mode}!") }
      define_method(:"by_#{mode}!") do
        @mode = mode
        self
      end
    end

    def headers = @table.empty? ? @headers.dup : @table.first.headers
    def size = @table.size
    def empty? = @table.empty?
    alias length size

    def [](place) = row?(place) ? @table[place] : @table.map { |row| row[place] }

    def []=(place, value)
      return @table[place] = value.is_a?(Array) ? Row.new(headers, value) : value if row?(place)

      @headers |= [place] unless place.is_a?(Integer)
      index = -1
      @table.each do |row|
        next row[place] = place if row.header_row?

        row[place] = value.is_a?(Array) ? value[index += 1] : value
      end
    end

    def values_at(*places)
      by_row = places.all? do |place|
        row?(place) && !(place.is_a?(Range) && place.begin.is_a?(String))
      end
      by_row ? @table.values_at(*places) : @table.map { |row| row.values_at(*places) }
    end

    def <<(row)
      @table << (row.is_a?(Array) ? Row.new(headers, row) : row)
      self
    end

    def push(*rows) = rows.inject(self, :<<)

    def delete(*places)
      raise ArgumentError, "wrong number of arguments (given 0, expected 1+)" if places.empty?

      removed = places.map { |place| row?(place) ? @table.delete_at(place) : delete_column(place) }
      places.size == 1 ? removed.first : removed
    end

    def delete_if(&block)
      return to_enum(:delete_if) { @mode == :col ? headers.size : size } unless block

      if @mode == :col
        headers.each { |header| delete_column(header) if yield([header, self[header]]) }
      else
        @table.delete_if(&block)
      end
      self
    end

    def each(&block)
      return to_enum(:each) { @mode == :col ? headers.size : size } unless block

      if @mode == :col
        headers.each_with_index { |header, index| yield [header, @table.map { |row| row[index] }] }
      else
        @table.each(&block)
      end
      self
    end

    def ==(other) = @table == (other.is_a?(Table) ? other.table : other)
    def to_a = [headers, *@table.reject(&:header_row?).map(&:fields)]

    def to_csv(write_headers: true, limit: nil, **options)
      rows = @table.reject(&:header_row?).map(&:fields)
      rows = rows.first([limit < 0 ? rows.size + 1 + limit : limit, 0].max) if limit
      CSV.generate_lines(write_headers ? [headers, *rows] : rows, **options)
    end
    alias to_s to_csv

    def dig(place, *rest)
      value = self[place]
      return value if value.nil? || rest.empty?
      raise TypeError, "#{value.class} does not have #dig method" unless value.respond_to?(:dig)

      value.dig(*rest)
    end

    def inspect = "#<#{self.class} mode:#{@mode} row_count:#{to_a.size}>\n#{to_csv(limit: 5)}"

    protected

    attr_reader :table

    private

    def row?(place)
      return @mode == :row unless @mode == :col_or_row

      place.is_a?(Integer) || place.is_a?(Range)
    end

    def delete_column(place)
      @headers = @headers.reject.with_index do |header, index|
        place == (place.is_a?(Integer) ? index : header)
      end
      @table.map { |row| row.delete(place)&.last }
    end
  end
end
