# PrettyPrint: lays out text, breakable spaces and groups within a width (Oppen's method).
#
# Text is held back from the first undecided breakable on. When the held line would overflow, the outermost
# group that has a breakable in it is broken, and everything through that group's last breakable is written.
class PrettyPrint
  VERSION = "0.2.0"

  class Group
    attr_reader :depth
    attr_accessor :held

    def initialize(depth)
      @depth = depth
      @held = 0
      @broken = @visited = false
    end

    def break = @broken = true
    def break? = @broken
    def first? = !@visited && (@visited = true)
  end

  # Held text; a breakable also has its group and indentation.
  Piece = Struct.new(:text, :width, :group, :indent)
  private_constant :Piece

  def self.format(output = +"", maxwidth = 79, newline = "\n", genspace = nil)
    printer = new(output, maxwidth, newline, &genspace)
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
    @output, @maxwidth, @newline = output, maxwidth, newline
    @genspace = genspace || ->(width) { " " * width }
    @indent = @column = @held_width = 0
    @held = []
    @open = [Group.new(0)]
  end

  def current_group = @open.last

  def text(text, width = text.length)
    return hold(Piece.new(text, width)) unless @held.empty?
    @output << text
    @column += width
  end

  def breakable(separator = " ", width = separator.length)
    group = @open.last
    if group.break?
      flush
      start_line(@indent)
    else
      group.held += 1
      hold(Piece.new(separator, width, group, @indent))
    end
  end

  def fill_breakable(separator = " ", width = separator.length) = group { breakable(separator, width) }

  def group(indent = 0, open = "", close = "", open_width = open.length, close_width = close.length, &block)
    text(open, open_width)
    group_sub { nest(indent, &block) }
    text(close, close_width)
  end

  def group_sub
    @open << Group.new(@open.size)
    yield
  ensure
    @open.pop
  end

  def nest(indent)
    @indent += indent
    yield
  ensure
    @indent -= indent
  end

  def break_outmost_groups
    while @column + @held_width > @maxwidth
      group = outermost_undecided_group
      # The groups around it cannot fit on one line any more either.
      (group ? @open.first(group.depth) : @open).each(&:break)
      return unless group

      group.break
      release while group.held > 0
      release until @held.empty? || @held.first.group
    end
  end

  def flush
    release until @held.empty?
  end

  private

  def hold(piece)
    @held << piece
    @held_width += piece.width
    break_outmost_groups if @column + @held_width > @maxwidth
  end

  # Of equally deep groups, the latest.
  def outermost_undecided_group
    best = nil
    @held.each do |piece|
      group = piece.group
      best = group if group && (best.nil? || group.depth <= best.depth)
    end
    best
  end

  def release
    piece = @held.shift
    @held_width -= piece.width
    piece.group.held -= 1 if piece.group
    return start_line(piece.indent) if piece.group&.break?
    @output << piece.text
    @column += piece.width
  end

  def start_line(indent)
    @output << @newline
    @output << @genspace.call(indent)
    @column = indent
  end

  # The same interface, never breaking a line.
  class SingleLine
    def initialize(output, _maxwidth = nil, _newline = nil)
      @output = output
      @open = [Group.new(0)]
    end

    def text(text, _width = nil) = @output << text
    def breakable(separator = " ", _width = nil) = @output << separator
    alias fill_breakable breakable
    def nest(_indent) = yield
    def first? = @open.last.first?
    def flush = nil

    def group(_indent = nil, open = "", close = "", _open_width = nil, _close_width = nil)
      @open << Group.new(@open.size)
      @output << open
      yield
      @output << close
      @open.pop
    end
  end
end
