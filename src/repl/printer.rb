# Gives a lambda that lays a value out as `pp` does, and stops as soon as the text outgrows
# its room.
# The classes have no names, so that the program cannot see them.
require "pp"

page_class = Class.new do
  attr_reader :text

  def initialize(lines, bytes)
    @lines, @bytes, @text = lines, bytes, "".b
  end

  def <<(piece)
    piece = piece.to_s.byteslice(0, @bytes + 1).b
    @text << piece
    @lines -= piece.count("\n")
    @bytes -= piece.bytesize
    Kernel.throw self if @lines <= 0 || @bytes < 0
    self
  end
end

printer_class = Class.new(PP) do
  attr_writer :room

  def pp(object)
    case object
    when String
      # Only a long one is worth splitting into its lines.
      return text(object.inspect) if object.bytesize <= maxwidth

      super(object.bytesize > @room ? object[0, @room] : object)
    when Integer
      digits = (object.bit_length * Math.log10(2)).ceil
      digits > @room && digits > 100_000 ? text("#<Integer of about #{digits} digits>") : super
    else
      defined?(object.inspect) ? super : text(PP.mcall(object, Kernel, :to_s))
    end
  end
end

# The text, and whether that is all of it.
lambda do |value, width, lines, bytes|
  page = page_class.new(lines, bytes)
  printer = printer_class.new(page, width)
  printer.room = bytes
  is_whole = Kernel.catch(page) do
    printer.guard_inspect_key { printer.pp(value) }
    printer.flush
    true
  end
  [page.text, is_whole]
end
