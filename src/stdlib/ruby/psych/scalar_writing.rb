# The emitter's five ways to write a scalar, and falling back to one that can hold the text.
module Psych
  module ScalarWriting
    Scalar = Nodes::Scalar
    UNPRINTABLE = /[^\n\x20-\x7E\u00A0-\u2027\u202A-\uD7FF\uE000-\uFEFE\uFF00-\uFFFD]/
    NEEDS_ESCAPE = /[\n"\\]|#{UNPRINTABLE}/
    NOT_PLAIN = /\A(?:[ #,\[\]{}&*!|>'"%@`]|---|\.\.\.|[-?](?: |\z))|:(?: |\z)| #| \z|\n/
    ESCAPES = { "\0" => "0", "\a" => "a", "\b" => "b", "\t" => "t", "\n" => "n", "\v" => "v", "\f" => "f", "\r" => "r",
                "\e" => "e", '"' => '"', "\\" => "\\", "\u0085" => "N", "\u2028" => "L", "\u2029" => "P" }.freeze

    private

    def write_scalar(node, indent, key)
      text = node.value
      style = usable_style(node, key)
      if node.tag && !node.plain && !node.quoted then write_tag(node.tag)
      elsif style != Scalar::PLAIN && !node.quoted then word("!")
      end
      # A key is never folded.
      indent = nil if key
      case style
      when Scalar::PLAIN then write_plain(text, indent)
      when Scalar::SINGLE_QUOTED then write_single_quoted(text, indent)
      when Scalar::DOUBLE_QUOTED then write_double_quoted(text, indent)
      else write_block(text, indent, style == Scalar::FOLDED)
      end
    end

    def usable_style(node, key)
      text, style, cramped = node.value, [node.style, Scalar::PLAIN].max, key || @flow_depth > 0
      return Scalar::DOUBLE_QUOTED if text.match?(UNPRINTABLE) || text.include?(" \n")

      if style == Scalar::PLAIN
        unfit = text.match?(NOT_PLAIN) || (text.empty? && cramped) || (@flow_depth > 0 && text.match?(/[,?\[\]{}:]/))
        style = Scalar::SINGLE_QUOTED if unfit || (node.quoted && !node.plain)
      end
      return Scalar::DOUBLE_QUOTED if style == Scalar::SINGLE_QUOTED && text.include?("\n ")
      return Scalar::DOUBLE_QUOTED if style >= Scalar::LITERAL && (cramped || text.empty? || text.end_with?(" "))

      style
    end

    # Breaks the line at a lone space once it is past the width.
    def fill(text, indent)
      return put(text) if indent.nil? || @column + text.length <= @width

      first, *rest = text.split(/(?<=[^ ]) (?=[^ ])/)
      put(first.to_s)
      rest.each do |piece|
        @column > @width ? move_to(indent) : put(" ")
        put(piece)
      end
    end

    def write_plain(text, indent)
      return @after_blank = @only_indented = false if text.empty?

      word("")
      fill(text, indent)
    end

    def write_single_quoted(text, indent)
      word("'")
      text.gsub("'", "''").scan(/\n+|[^\n]+/) do |run|
        next fill(run, indent) unless run.start_with?("\n")

        (run.size + 1).times { line_break }
        move_to(indent)
      end
      put("'")
    end

    def write_double_quoted(text, indent)
      word('"')
      first, *rest = text.gsub(NEEDS_ESCAPE) { escape(_1) }.split(/(?<=[^ ]) (?=.)/)
      put(first.to_s)
      rest.each do |piece|
        if indent && @column > @width
          move_to(indent)
          put("\\") if piece.start_with?(" ")
        else
          put(" ")
        end
        put(piece)
      end
      put('"')
    end

    def escape(character)
      return "\\#{ESCAPES[character]}" if ESCAPES.key?(character)

      code = character.ord
      format(code < 0x100 ? "\\x%02X" : code < 0x10000 ? "\\u%04X" : "\\U%08X", code)
    end

    def write_block(text, indent, folded)
      keeps = text == "\n" || text.end_with?("\n\n")
      chomping = keeps ? "+" : text.end_with?("\n") ? "" : "-"
      word("#{folded ? ">" : "|"}#{@step if text.start_with?(" ", "\n")}#{chomping}")
      line_break
      # When folded text is read, a line break between two unindented lines is lost, so it is doubled.
      text = text.gsub(/^[^ \n].*\n(?=\n*[^ \n])/) { "#{_1}\n" } if folded
      text.each_line do |line|
        content = line.delete_suffix("\n")
        unless content.empty?
          move_to(indent)
          fill(content, (indent if folded && !content.start_with?(" ")))
        end
        line_break if line.end_with?("\n")
      end
      @keeps_blank_lines = keeps
    end
  end

  private_constant :ScalarWriting
end
