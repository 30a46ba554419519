# Keys, passwords and the cursor. The terminal's size and modes are in `console.rs`.
class IO
  class ConsoleMode
    VERSION = "0.8.0"
  end

  def self.console(action = nil, *arguments, **options)
    unless action.nil? || Symbol === action
      raise TypeError, "wrong argument type #{action.class} (expected Symbol)"
    end
    @__console = nil if @__console&.closed?
    return @__console&.close if action == :close

    @__console ||= File.open("/dev/tty", "r+").tap { |terminal| terminal.sync = true }
    action ? @__console.public_send(action, *arguments, **options) : @__console
  rescue Errno::ENXIO, Errno::ENOENT
    nil
  end

  def getch(min: nil, time: nil, intr: nil)
    raw(min:, time:, intr:) do
      patience = time || (0 if min == 0)
      getc if patience.nil? || wait_readable(patience)
    end
  end

  def getpass(prompt = nil)
    screen = equal?($stdin) ? $stderr : self
    screen.print(prompt) if prompt
    begin
      noecho { gets("\n") }&.chomp("\n")
    ensure
      screen.puts
    end
  end

  def cursor
    raw do
      syswrite("\e[6n")
      gets("R")&.match(/\e\[(\d+);(\d+)R/)&.captures&.map { |number| number.to_i - 1 }
    end
  end

  def cursor=(place)
    goto(*place)
  end

  # These two are for Windows' console.
  %i[pressed? check_winsize_changed].each do |name|
    define_method(name) do |*|
      raise NotImplementedError, "#{name}() function is unimplemented on this machine"
    end
  end

  def beep = self << "\a"
  def goto(row, column) = self << "\e[#{row + 1};#{column + 1}H"
  def goto_column(column) = self << "\e[#{column + 1}G"
  def cursor_up(count) = __step(count, "A", "B")
  def cursor_down(count) = __step(count, "B", "A")
  def cursor_right(count) = __step(count, "C", "D")
  def cursor_left(count) = __step(count, "D", "C")
  def scroll_forward(count) = __step(count, "S", "T")
  def scroll_backward(count) = __step(count, "T", "S")
  def erase_line(mode) = self << "\e[#{mode || 0}K"
  def erase_screen(mode) = self << "\e[#{mode || 0}J"
  def clear_screen = erase_screen(2).goto(0, 0)

  private def __step(count, forward, backward)
    count == 0 ? self : self << "\e[#{count.abs}#{count > 0 ? forward : backward}"
  end
end

require "stringio/console" if defined?(StringIO)
