# The size of the terminal, with a guess for when there is none.
require "io/console"

class IO
  def self.default_console_size
    lines, columns = ENV.values_at("LINES", "COLUMNS").map { |size| size.to_i.nonzero? }
    [lines || 25, columns || 80]
  end

  def self.console_size
    console&.winsize || default_console_size
  end
end
