# OptionParser: declaring command-line options, and the help text that follows from them.
require "optparse/errors"
require "optparse/switch"
require "optparse/types"
require "optparse/definition"
require "optparse/parsing"

class OptionParser
  Version = VERSION = "0.6.0"

  class << self
    def with(*args, &block) = new(*args).tap { |parser| parser.instance_eval(&block) }

    # For options that count: `verbosity = inc(value, verbosity)`.
    def inc(value, default = nil) = value.nil? ? default.to_i + 1 : (value.nonzero? if value.is_a?(Integer))
  end

  attr_writer :banner, :program_name, :version, :release
  attr_accessor :summary_width, :summary_indent, :default_argv, :require_exact, :raise_unknown

  alias set_banner banner=
  alias set_program_name program_name=
  alias set_summary_width summary_width=
  alias set_summary_indent summary_indent=

  def initialize(banner = nil, width = 32, indent = "    ")
    @stack = [DefaultList, List.new, List.new]
    @banner, @summary_width, @summary_indent = banner, width, indent
    @default_argv = ARGV
    @require_exact = false
    @raise_unknown = true
    add_officious
    yield self if block_given?
  end

  def banner = @banner ||= +"Usage: #{program_name} [options]"
  def program_name = @program_name || File.basename($0, ".*")
  def version = @version || (::Version if defined?(::Version))
  def release = @release || (::Release if defined?(::Release)) || (::RELEASE if defined?(::RELEASE))
  def ver = version && "#{program_name} #{Array(version).join(".")}#{" (#{release})" if release}"

  def warn(message = $!) = super("#{program_name}: #{message}")
  def abort(message = $!) = super("#{program_name}: #{message}")
  def inc(...) = self.class.inc(...)

  def top = @stack.last
  def base = @stack[1]
  def remove = @stack.pop

  def new
    @stack << List.new
    block_given? ? yield(self) : self
  end

  def accept(...) = top.accept(...)
  def reject(type) = top.reject(type)

  def make_switch(parts, block = nil) = Definition.new(@stack.map(&:atype).inject(:merge), parts, block).to_a

  def define(*parts, &block) = make_switch(parts, block).tap { |entry| top.append(*entry) }.first
  def define_head(*parts, &block) = make_switch(parts, block).tap { |entry| top.prepend(*entry) }.first
  def define_tail(*parts, &block) = make_switch(parts, block).tap { |entry| base.append(*entry) }.first

  alias def_option define
  alias def_head_option define_head
  alias def_tail_option define_tail

  def on(*parts, &block) = tap { define(*parts, &block) }
  def on_head(*parts, &block) = tap { define_head(*parts, &block) }
  def on_tail(*parts, &block) = tap { define_tail(*parts, &block) }
  def separator(text) = top.append(text)

  def summarize(to = [], width = summary_width, max = width - 1, indent = summary_indent, &block)
    block ||= proc { |line| to << (line.end_with?("\n") ? line : "#{line}\n") }
    short_done, long_done = {}, {}
    @stack.reverse_each { |layer| layer.summarize(short_done, long_done, width, max, indent, &block) }
    to
  end

  def help = summarize("#{banner.to_s.chomp}\n".dup)
  alias to_s help
  def to_a = help.lines
  def inspect = Kernel.instance_method(:to_s).bind_call(self)

  def help_exit
    puts help
    exit
  end

  # `--help` and `--version` work without being declared or listed.
  def add_officious
    base.long["help"] = Switch::NoArgument.new { help_exit }
    base.long["version"] = Switch::OptionalArgument.new do
      abort("version unknown") unless ver
      puts ver
      exit
    end
  end

  # Lets an array parse itself, as in `ARGV.options { |parser| ... }`.
  module Arguable
    def options=(parser)
      @optparse = parser
    end

    def options
      @optparse ||= OptionParser.new
      @optparse.default_argv = self
      return @optparse unless block_given?

      begin
        yield @optparse
      rescue ParseError => error
        @optparse.warn(error)
        nil
      end
    end

    def order!(**keywords, &block) = options.order!(self, **keywords, &block)
    def permute!(**keywords) = options.permute!(self, **keywords)
    def parse!(**keywords) = options.parse!(self, **keywords)
    def getopts(*specs, **keywords) = options.getopts(self, *specs, **keywords)
  end
end

OptParse = OptionParser
ARGV.extend(OptionParser::Arguable)
