# Lines with editing, history and completion. The editor is the prompt's, in `repl/editor`.
require "readline/history"

module Readline
  VERSION = "8.2"
  HISTORY = History.new

  FILENAME_COMPLETION_PROC = lambda do |start|
    names = Dir.glob("#{start.gsub(/[*?\[\]{}\\]/) { "\\#{_1}" }}*")
    names unless names.empty?
  end

  @completion_append_character = " "
  @basic_word_break_characters = " \t\n`><=;|&{("
  @basic_quote_characters = "\"'"
  @point = 0

  class << self
    attr_accessor :basic_word_break_characters, :completer_word_break_characters,
      :completion_case_fold, :point
    # Completion knows nothing of quotes, so these are only kept.
    attr_accessor :basic_quote_characters, :completer_quote_characters, :filename_quote_characters,
      :special_prefixes
    attr_reader :completion_proc, :pre_input_hook, :completion_append_character, :line_buffer
    attr_writer :input, :output

    def readline(prompt = "", add_to_history = false)
      @line_buffer = +""
      @point = 0
      pre_input_hook&.call
      line = editing? ? edited_line(prompt.to_s) : plain_line(prompt.to_s)
      HISTORY << line.dup if add_to_history && line && !line.empty?
      @line_buffer = line
    end

    def completion_proc=(callable)
      @completion_proc = checked(callable)
    end

    def pre_input_hook=(callable)
      @pre_input_hook = checked(callable)
    end

    def completion_append_character=(text)
      @completion_append_character = text && text[0]
    end

    # Only `pre_input_hook` can change the line: it becomes the text that editing starts from.
    def insert_text(text)
      @line_buffer = "#{@line_buffer}#{text}"
      @point = @line_buffer.bytesize
      self
    end

    def delete_text(*range)
      @line_buffer = range.empty? ? +"" : @line_buffer.to_s.dup.tap { _1.slice!(*range) }
      @point = @line_buffer.bytesize
      self
    end

    # The editor draws the line whenever it changes, so there is never more to draw.
    def redisplay = self
    alias refresh_line redisplay

    def vi_editing_mode = choose_keys(:vi)
    def emacs_editing_mode = choose_keys(:emacs)
    def vi_editing_mode? = @keys == :vi
    def emacs_editing_mode? = !vi_editing_mode?

    def get_screen_size
      require "io/console"
      size = STDOUT.winsize if STDOUT.tty?
      size&.all?(&:positive?) ? size : [24, 80]
    end

    private

    def checked(callable)
      return callable if callable.nil? || callable.respond_to?(:call)

      raise ArgumentError, "argument must respond to 'call'"
    end

    def choose_keys(keys)
      @keys = keys
      nil
    end

    def input = @input || STDIN
    def output = @output || STDOUT

    def editing?
      input.equal?(STDIN) && output.equal?(STDOUT) && input.tty? && output.tty? && capable_screen?
    end

    def plain_line(prompt)
      output.print(prompt.delete("\1\2"))
      output.flush
      input.gets("\n", chomp: true)
    end

    def edited_line(prompt)
      loop do
        line = edit_line(prompt.delete("\1\2"), @line_buffer, HISTORY, vi_editing_mode?) do |typed|
          completions(typed)
        end
        return line unless line == :interrupted

        # Ctrl-C raises Interrupt here, unless the program traps it.
        Process.kill(:INT, Process.pid)
        @line_buffer = +""
      end
    end

    # How many bytes before the cursor to replace, and then each candidate.
    def completions(typed)
      @line_buffer = typed
      @point = typed.bytesize
      breaks = completer_word_break_characters || basic_word_break_characters
      word = typed.rpartition(Regexp.union("\n", *breaks&.chars)).last
      found = Array(candidates_for(word, typed.delete_suffix(word))).compact.map(&:to_s).uniq
      found.select! { |candidate| folded(candidate).start_with?(folded(word)) }
      found = ["#{found.first}#{completion_append_character}"] if found.one?
      [word.bytesize, *found]
    end

    def folded(text) = completion_case_fold ? text.downcase : text

    def candidates_for(word, before)
      callable = completion_proc || FILENAME_COMPLETION_PROC
      arity = callable.respond_to?(:arity) ? callable.arity : 1
      callable.call(*[word, before, ""].first(arity.clamp(1, 3)))
    end
  end

  private def readline(...) = Readline.readline(...)
end
