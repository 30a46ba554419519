# CSV::Row: fields in order, each under a header that need not be unique.
class CSV
  class Row
    include Enumerable

    def initialize(headers, fields, header_row = false)
      @header_row = header_row
      @row =
        headers.size >= fields.size ? headers.zip(fields) : fields.zip(headers).each(&:reverse!)
    end

    def initialize_copy(other)
      @row = other.row.map(&:dup)
    end

    def header_row? = @header_row
    def field_row? = !@header_row
    def headers = @row.map(&:first)
    def size = @row.size
    def empty? = @row.empty?
    def has_key?(header) = !@row.assoc(header).nil?
    def field?(value) = fields.include?(value)
    alias length size
    alias include? has_key?
    alias key? has_key?
    alias member? has_key?
    alias header? has_key?

    def field(header_or_index, minimum_index = 0)
      pairs = minimum_index == 0 ? @row : @row[minimum_index..] || []
      case header_or_index
      when Integer then pairs[header_or_index]&.last
      when Range then pairs[header_or_index]&.map(&:last)
      else pairs.assoc(header_or_index)&.last
      end
    end
    alias [] field

    def fetch(header, *default)
      raise ArgumentError, "Too many arguments" if default.size > 1

      pair = @row.assoc(header)
      return pair.last if pair
      return yield(header) if block_given?

      default.fetch(0) { raise KeyError, "key not found: #{header}" }
    end

    def []=(*place, value)
      if place.first.is_a?(Integer)
        @row << [nil, nil] while @row.size <= place.first
        (@row[place.first] ||= [nil, nil])[1] = value
      elsif (position = index(*place))
        @row[position][1] = value
      else
        self << [place.first, value]
      end
    end

    def <<(addition)
      if addition.is_a?(Array) && addition.size == 2 then @row << addition
      elsif addition.is_a?(Hash) then @row.concat(addition.to_a)
      else @row << [nil, addition]
      end
      self
    end

    def push(*additions) = additions.inject(self, :<<)

    def delete(header_or_index, minimum_index = 0)
      return @row.delete_at(header_or_index) if header_or_index.is_a?(Integer)

      position = index(header_or_index, minimum_index)
      position ? @row.delete_at(position) : []
    end

    def delete_if(&block)
      return to_enum(:delete_if) { size } unless block

      @row.delete_if(&block)
      self
    end

    def fields(*selectors)
      return @row.map(&:last) if selectors.empty?

      selectors.flat_map do |selector|
        selector.is_a?(Range) ? fields.values_at(span(selector)) : [field(*selector)]
      end
    end
    alias values_at fields

    def index(header, minimum_index = 0)
      position = headers.drop(minimum_index).index(header)
      position && position + minimum_index
    end

    def each(&block)
      return to_enum(:each) { size } unless block

      @row.each(&block)
      self
    end
    alias each_pair each

    def ==(other) = @row == (other.is_a?(Row) ? other.row : other)

    # The first field under a header wins.
    def to_h
      pairs = {}
      @row.each do |header, value|
        header.freeze if String === header
        pairs[header] = value unless pairs.key?(header)
      end
      block_given? ? pairs.to_h { |header, value| yield header, value } : pairs
    end
    alias to_hash to_h
    alias to_ary to_a

    def deconstruct = fields
    def deconstruct_keys(keys) = keys ? keys.to_h { |key| [key, self[key]] } : to_h
    def to_csv(**options) = fields.to_csv(**options)
    alias to_s to_csv

    def dig(header_or_index, *rest)
      value = field(header_or_index)
      return value if value.nil? || rest.empty?
      raise TypeError, "#{value.class} does not have #dig method" unless value.respond_to?(:dig)

      value.dig(*rest)
    end

    def inspect
      pairs = @row.map do |header, value|
        " #{header.is_a?(Symbol) ? header : header.inspect}:#{value.inspect}"
      end
      "#<#{self.class}#{pairs.join}>"
    end

    protected

    attr_reader :row

    private

    def span(range)
      ends = [range.begin, range.end].map do |edge|
        edge.nil? || edge.is_a?(Integer) ? edge : index(edge)
      end
      Range.new(*ends, range.exclude_end?)
    end
  end
end
