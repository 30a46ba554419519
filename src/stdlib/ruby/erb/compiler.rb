# Turning a template into Ruby. After one line of magic comment, line n of the Ruby comes from
# line n of the template, so that backtraces point into it.
require "erb/reader"

class ERB
  class Compiler
    # The statements so far.
    class Program
      def initialize(header)
        @source = header
        @separator = ""
      end

      attr_reader :source

      def push(statement)
        @source << @separator << statement
        @separator = "; "
      end

      def end_line
        @source << "\n"
        @separator = ""
      end
    end
    private_constant :Program

    NUMBERED_MODES = { nil => "", 0 => "", 1 => ">", 2 => "<>" }.freeze
    TRIMS = %w[- <> >].freeze
    private_constant :NUMBERED_MODES, :TRIMS

    attr_reader :percent, :trim_mode
    attr_accessor :put_cmd, :insert_cmd, :pre_cmd, :post_cmd

    # The mode is one of TRIMS, or "%", or one of them with "%" before or after it.
    def initialize(mode)
      spelled = NUMBERED_MODES.fetch(mode) { mode.is_a?(String) ? mode : "" }
      @percent = spelled.include?("%")
      @trim_mode = TRIMS.find { |trim| spelled.include?(trim) }
      @put_cmd = @insert_cmd = "print"
      @pre_cmd = []
      @post_cmd = []
      return if NUMBERED_MODES.key?(mode) || spellings.include?(mode)

      warn "Invalid ERB trim mode: #{mode.inspect} (trim_mode: nil, 0, 1, 2, " \
           "or String composed of '%' and/or '-', '>', '<>')", uplevel: 4
    end

    # The Ruby, its encoding, and what the template says of frozen string literals.
    def compile(template)
      if template.encoding.dummy?
        raise ArgumentError, "#{template.encoding} is not ASCII compatible"
      end

      reader = Reader.new(template.b, percent:, trim: trim_mode)
      encoding, frozen = settings(reader.opening_comments)
      encoding ||= template.encoding
      program = Program.new(magic_comment(encoding, frozen).b)
      pre_cmd.each { |statement| program.push(statement.to_s.b) }
      reader.each { |kind, content| translate(program, kind, content) }
      post_cmd.each { |statement| program.push(statement.to_s.b) }
      [program.source.force_encoding(encoding), encoding, frozen]
    end

    def add_put_cmd(out, content)
      out.push("#{put_cmd} #{content.dump}.freeze#{"\n" * content.count("\n")}")
    end

    def add_insert_cmd(out, content)
      out.push("#{insert_cmd}((#{content}).to_s)")
    end

    private

    def spellings
      parts = [("%" if percent), trim_mode].compact
      parts.empty? ? [] : [parts.join, parts.reverse.join]
    end

    def translate(program, kind, content)
      case kind
      when :text then add_put_cmd(program, content)
      when :value then add_insert_cmd(program, content)
      when :comment then program.push("\n" * content.count("\n"))
      when :line_end then program.end_line
      when :code
        program.push(content.delete_suffix("\n"))
        program.end_line if content.end_with?("\n")
      end
    end

    # The comments at the very start can hold `name: value` settings, as those of a Ruby file do.
    def settings(comments)
      pairs = comments.join("\n").scan(/(coding|frozen[-_]string[-_]literal)\s*[:=]\s*([\w-]*\w)/)
      values = pairs.to_h.transform_keys { |name| name == "coding" ? :encoding : :frozen }
      # Emacs adds the kind of line ending to the name.
      name = values[:encoding]&.sub(/-(?:unix|dos|mac)\z/i, "")
      [name && Encoding.find(name), values[:frozen]]
    end

    def magic_comment(encoding, frozen)
      return "#coding:#{encoding}\n" unless frozen

      "# -*- coding: #{encoding}; frozen-string-literal: #{frozen} -*-\n"
    end
  end
end
