# OptionParser: declaring command-line options, and the help text that follows from them.
require "optparse/errors"
require "optparse/switch"
require "optparse/styles"
require "optparse/types"
require "optparse/definition"
require "optparse/parsing"
require "optparse/completion"

class OptionParser
  Version = VERSION = "0.6.0"

  class << self
    def with(*args, &block)
      new(*args).tap { |parser| parser.instance_eval(&block) }
    end

    # For options that count: `verbosity = inc(value, verbosity)`.
    def inc(value, default = nil)
      value.nil? ? default.to_i + 1 : (value.nonzero? if value.is_a?(Integer))
    end
  end

  attr_writer :banner, :program_name, :version, :release
  attr_accessor :summary_width, :summary_indent, :default_argv, :require_exact, :raise_unknown

  alias set_banner banner=
  alias set_program_name program_name=
  alias set_summary_width summary_width=
  alias set_summary_indent summary_indent=

  def initialize(banner = nil, width = 32, indent = "    ")
    @stack = [DefaultList, List.new, List.new]
    @banner = banner
    @summary_width = width
    @summary_indent = indent
    @default_argv = ARGV
    @require_exact = false
    @raise_unknown = true
    add_officious
    yield self if block_given?
  end

  def banner
    @banner ||= +"Usage: #{program_name} [options]"
  end

  def program_name = @program_name || File.basename($0, ".*")

  def version
    @version || (::Version if defined?(::Version))
  end

  def release
    @release || (::Release if defined?(::Release)) || (::RELEASE if defined?(::RELEASE))
  end

  def ver
    version && "#{program_name} #{Array(version).join(".")}#{" (#{release})" if release}"
  end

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

  def make_switch(parts, block = nil)
    Definition.new(@stack.map(&:atype).inject(:merge), parts, block).to_a
  end

  def define(*parts, &block)
    make_switch(parts, block).tap { |entry| top.append(*entry) }.first
  end

  def define_head(*parts, &block)
    make_switch(parts, block).tap { |entry| top.prepend(*entry) }.first
  end

  def define_tail(*parts, &block)
    make_switch(parts, block).tap { |entry| base.append(*entry) }.first
  end

  alias def_option define
  alias def_head_option define_head
  alias def_tail_option define_tail

  def on(*parts, &block)
    define(*parts, &block)
    self
  end

  def on_head(*parts, &block)
    define_head(*parts, &block)
    self
  end

  def on_tail(*parts, &block)
    define_tail(*parts, &block)
    self
  end

  def separator(text) = top.append(text)

  def summarize(to = [], width = summary_width, max = width - 1, indent = summary_indent, &block)
    block ||= proc { |line| to << (line.end_with?("\n") ? line : "#{line}\n") }
    short_done = {}
    long_done = {}
    @stack.reverse_each do |layer|
      layer.summarize(short_done, long_done, width, max, indent, &block)
    end
    to
  end

  def help = summarize("#{banner.to_s.chomp}\n".dup)
  alias to_s help

  def to_a = summarize(banner.to_s.lines)
  def inspect = Kernel.instance_method(:to_s).bind_call(self)

  def help_exit
    pager = ENV.values_at("RUBY_PAGER", "PAGER").find { |command| command && !command.empty? }
    if pager && STDOUT.tty?
      IO.popen({ "LESS" => "#{ENV["LESS"]} -Fe".lstrip }, pager, "w") { |pipe| pipe.puts help }
    else
      puts help
    end
    exit
  end

  # `--help`, `--version` and the shells' requests work without being declared or listed.
  def add_officious
    base.long["help"] = Switch::NoArgument.new { help_exit }
    base.long["version"] = Switch::OptionalArgument.new do
      abort("version unknown") unless ver
      puts ver
      exit
    end
    base.long["*-completion-bash"] = Switch::RequiredArgument.new do |word|
      puts candidate(word)
      exit
    end
    base.long["*-completion-zsh"] = Switch::OptionalArgument.new do |name|
      compsys($stdout, *name)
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
