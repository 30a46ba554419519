# PrettyPrint: text in nested groups. A group that does not fit turns its gaps into line breaks.
#
# Pieces wait in `@waiting` from the first gap that could still go either way, and `@column` is
# where the line would end if none of them broke. When that passes the margin, the gaps of the
# outermost group among them break. No group breaks unless those around it do, so the open groups
# that have broken are always the outermost few, and `@broken` is simply their number.
class PrettyPrint
  VERSION = "0.2.0"

  Group = Struct.new(:depth)
  # Text, or with a group a gap, which stays text unless that group breaks.
  Piece = Struct.new(:text, :width, :group, :indent)
  private_constant :Piece

  def self.format(output = +"", maxwidth = 79, newline = "\n", genspace = nil)
    printer = PrettyPrint.new(output, maxwidth, newline, &genspace)
    yield printer
    printer.flush
    output
  end

  def self.singleline_format(output = +"", _maxwidth = nil, _newline = nil, _genspace = nil)
    yield SingleLine.new(output)
    output
  end

  attr_reader :output, :maxwidth, :newline, :genspace, :indent

  def initialize(output = +"", maxwidth = 79, newline = "\n", &genspace)
    @output = output
    @maxwidth = maxwidth
    @newline = newline
    @genspace = genspace || ->(width) { " " * width }
    @indent = @column = @broken = 0
    @open = [Group.new(0)]
    @waiting = []
  end

  def current_group = @open.last

  def text(object, width = object.length)
    @column += width
    return @output << object if @waiting.empty?

    @waiting << Piece.new(object, width)
    break_outmost_groups
  end

  def breakable(separator = " ", width = separator.length)
    if @broken == @open.size
      flush
      start_line(@indent)
    else
      @column += width
      @waiting << Piece.new(separator, width, current_group, @indent)
      break_outmost_groups
    end
  end

  # A gap that breaks by itself, whatever its neighbours do.
  def fill_breakable(separator = " ", width = separator.length)
    group { breakable(separator, width) }
  end

  def group(indent = 0, opening = "", closing = "",
            opening_width = opening.length, closing_width = closing.length)
    text(opening, opening_width)
    group_sub { nest(indent) { yield } }
    text(closing, closing_width)
  end

  def group_sub
    @open << Group.new(@open.size)
    yield
  ensure
    @open.pop
    @broken = @open.size if @broken > @open.size
  end

  def nest(indent)
    @indent += indent
    yield
  ensure
    @indent -= indent
  end

  def flush
    @waiting.each { |piece| @output << piece.text }.clear
    nil
  end

  def break_outmost_groups
    while @column > @maxwidth
      gap = outermost_gap
      return @broken = @open.size unless gap

      depth = gap.group.depth
      still_open = @open[depth].equal?(gap.group)
      @broken = (still_open ? depth + 1 : depth).clamp(@broken, @open.size)
      write_through(gap)
    end
  end

  private

  # The last of the waiting gaps that lie least deep.
  def outermost_gap
    @waiting.select(&:group).reverse.min_by { |gap| gap.group.depth }
  end

  # Writes what waits up to `last`, breaking the gaps of its group, and the text that follows.
  def write_through(last)
    @waiting.shift(@waiting.index { _1.equal?(last) } + 1).each do |piece|
      piece.group.equal?(last.group) ? start_line(piece.indent) : @output << piece.text
    end
    @column += @waiting.sum(&:width)
    @output << @waiting.shift.text until @waiting.empty? || @waiting.first.group
  end

  def start_line(indent)
    @output << @newline
    @output << @genspace.call(indent)
    @column = indent
  end

  # Takes the same calls, and never breaks a line.
  class SingleLine
    def initialize(output, _maxwidth = nil, _newline = nil)
      @output = output
      @fresh = true
    end

    def text(object, _width = nil)
      @output << object
    end

    def breakable(separator = " ", _width = nil)
      @output << separator
    end
    alias fill_breakable breakable

    def group(_indent = nil, opening = "", closing = "", _opening_width = nil, _closing_width = nil)
      outer = @fresh
      @fresh = true
      @output << opening
      yield
      @output << closing
      @fresh = outer
    end

    def nest(_indent) = yield
    def flush = nil

    # True the first time that it is asked within a group.
    def first?
      @fresh
    ensure
      @fresh = false
    end
  end
end
