# Turning a template into Ruby source in which every line keeps its number.
class ERB
  class Compiler
    attr_reader :percent, :trim_mode
    attr_accessor :put_cmd, :insert_cmd, :pre_cmd, :post_cmd

    def initialize(mode)
      @percent, @trim_mode = prepare_trim_mode(mode)
      @put_cmd = @insert_cmd = "print"
      @pre_cmd, @post_cmd = [], []
    end

    # The source, its encoding, and what a magic comment said about frozen literals.
    def compile(template)
      raise ArgumentError, "#{template.encoding} is not ASCII compatible" if template.encoding.dummy?

      encoding, frozen = magic_comments(template.b)
      encoding ||= template.encoding
      @source = "#coding:#{encoding}\n".b
      @source << "#frozen-string-literal:#{frozen}\n" if frozen
      pre_cmd.each { |command| statement(command.b) }
      translate(template.b)
      @source << post_cmd.join("; ").b
      [@source.force_encoding(encoding), encoding, frozen]
    end

    def prepare_trim_mode(mode)
      return [false, [nil, ">", "<>"][mode]] if [0, 1, 2].include?(mode)
      return [false, nil] if mode.nil?

      unless mode.is_a?(String) && mode.match?(/\A(?:%|-|>|<>){1,2}\z/)
        warn "Invalid ERB trim mode: #{mode.inspect} (trim_mode: nil, 0, 1, 2, or String composed of '%' and/or " \
             "'-', '>', '<>')", uplevel: 5
      end
      [mode.to_s.include?("%"), ["-", "<>", ">"].find { |mark| mode.to_s.include?(mark) }]
    end

    private

    def magic_comments(template)
      leading = template[percent ? /\A(?:<%#.*%>|%#.*\n)+/ : /\A(?:<%#.*%>)+/].to_s
      name = leading[/coding\s*[=:]\s*([\w-]+)/, 1]
      [name && Encoding.find(name.sub(/-(?:mac|dos|unix)\z/i, "")),
       leading[/frozen[-_]string[-_]literal\s*:\s*(\w+)/, 1]]
    end

    def translate(template)
      @text = "".b
      @line_opened_with_tag = false
      pattern = token_pattern
      template.scan(pattern) do |doubled, line, opener, code, closer, newline, text|
        if text then literal(text)
        elsif doubled then literal(doubled.chop)
        elsif line then code_line(line)
        else tag(opener, code, closer, newline, $~.begin(0) == 0 || template.getbyte($~.begin(0) - 1) == 10)
        end
      end
      flush_text
    end

    # Seven groups, in the order that `translate` names them; `(?!)` is what the mode turns off.
    def token_pattern
      line_start = percent ? "^" : "(?!)"
      dash = trim_mode == "-"
      blanks = percent ? "^[ \\t]*" : "(?:^|(?<=%>))[ \\t]*"
      opener = dash ? "(?:#{blanks})?<%-|<%[=#]?" : "<%[=#]?"
      closer = dash ? "-?%>" : "%>"
      /(<%%|#{line_start}%%) | #{line_start}%([^\n]*\n?)
        | ((?-x:#{opener})) ((?:[^%-]+|%%>|(?!#{closer}).)*+) (#{closer}|\z) (\r?\n)?
        | ([^<\n]*\n|[^<\n]+|<)/mx
    end

    def literal(text)
      @text << text
      @line_opened_with_tag = false if text.end_with?("\n")
    end

    def code_line(line)
      flush_text
      @source << line.chomp << "\n"
    end

    def tag(opener, code, closer, newline, at_line_start)
      # A tag that is never closed is text.
      return literal(code) if closer.empty?

      @line_opened_with_tag = true if at_line_start
      flush_text
      code = code.gsub("%%>", "%>")
      case opener
      when "<%=" then statement("#{insert_cmd}((#{code}).to_s)")
      when "<%#" then @source << "\n" * code.count("\n")
      else statement(code)
      end
      return unless newline

      trimmed = closer == "-%>" || trim_mode == ">" || (trim_mode == "<>" && @line_opened_with_tag)
      @line_opened_with_tag = false
      trimmed ? @source << "\n" : literal(trim_mode == "<>" ? "\n" : newline)
    end

    def flush_text
      return if @text.empty?
      @source << "#{put_cmd} #{@text.dump}.freeze" << "\n" * @text.count("\n") << "; "
      @text = "".b
    end

    def statement(code) = @source << code << "; "
  end
end
