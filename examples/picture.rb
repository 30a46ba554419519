# Draws the README's picture from a real run of examples/rspec in a terminal:
#
#   balas examples/picture.rb > docs/rspec.svg
#
# It needs Bundler, RSpec, `script` from util-linux, and balas on PATH.
require "cgi"
require "fileutils"
require "tmpdir"

COMMAND = "bundle exec balas -S rspec"
COLUMNS = 96
CELL_WIDTH = 8.4
CELL_HEIGHT = 17
MARGIN = 16
INK = "#d7dae0"
COLOURS = %w[#5c6370 #f07178 #98c379 #e5c07b #61afef #c678dd #56b6c2 #d7dae0].freeze

Pen = Data.define(:colour, :bold, :faint) do
  def self.plain = new(INK, false, false)

  def after(codes)
    codes.split(";").map(&:to_i).inject(codes.empty? ? Pen.plain : self) do |pen, code|
      case code
      when 0 then Pen.plain
      when 1 then pen.with(bold: true)
      when 2 then pen.with(faint: true)
      when 30..37, 90..97 then pen.with(colour: COLOURS[code % 10])
      when 39 then pen.with(colour: INK)
      else pen
      end
    end
  end

  def attributes
    [%(fill="#{colour}"), (%(font-weight="bold") if bold), (%(opacity=".65") if faint)].compact.join(" ")
  end
end

def terminal_output
  Dir.mktmpdir do |folder|
    FileUtils.cp_r(File.join(__dir__, "rspec/."), folder)
    command = ["script", "-qc", "stty cols #{COLUMNS} rows 60; #{COMMAND}", "/dev/null"]
    IO.popen({ "TERM" => "xterm" }, command, chdir: folder, in: File::NULL, &:read)
  end
end

# Each run of characters gets its own place and length, so that the columns line up in any font.
def draw(lines)
  pen = Pen.plain
  lines.each_with_index.flat_map do |line, row|
    column = 0
    line.scan(/\e\[([\d;]*)m|( +)|([^\e ]+(?: [^\e ]+)*)/).filter_map do |codes, gap, text|
      pen = pen.after(codes) if codes
      start = column
      column += (gap || text || "").size
      next unless text

      place = %(x="#{(MARGIN + start * CELL_WIDTH).round(1)}" y="#{MARGIN + 12 + row * CELL_HEIGHT}")
      length = %(textLength="#{(text.size * CELL_WIDTH).round(1)}")
      "<text #{place} #{length} #{pen.attributes}>#{CGI.escapeHTML(text)}</text>"
    end
  end
end

output = terminal_output.force_encoding("UTF-8").delete("\r")
abort "The run gave no report:\n#{output}" unless output.include?("Help:")
lines = ["\e[1m$ #{COMMAND}\e[0m", *output[/.*\d+ examples?, [^\n]*/m].lines(chomp: true)]
puts <<~SVG
  <svg xmlns="http://www.w3.org/2000/svg" font-size="14"
       width="#{(COLUMNS * CELL_WIDTH + 2 * MARGIN).ceil}" height="#{lines.size * CELL_HEIGHT + 2 * MARGIN}"
       font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace">
  <rect width="100%" height="100%" rx="8" fill="#1e2127"/>
  #{draw(lines).join("\n")}
  </svg>
SVG
