require "pry"

class Pry
  # The command line of `pry` and `irb`, which both open balas's prompt.
  module CLI
    Options = Struct.new(:folders, :libraries, :code, :scripts)

    # These concern the looks and the files of a prompt that is not used.
    COSMETIC = /\A(-f|--simple-prompt|
                   --no-?(prompt|pager|color|colorize|plugins|autocomplete|multiline))\z/x
    OPTIONS = "The options are -r, -I, -e, --gem and --version"

    class << self
      def parse_options(arguments = ARGV)
        options = Options.new([], [], [], [])
        until arguments.empty?
          case word = arguments.shift
          when /\A-I(.*)/m then options.folders.concat(value(word, $1, arguments).split(":"))
          when /\A(?:-r|--require=?)(.*)/m then options.libraries << value(word, $1, arguments)
          when /\A(?:-e|--exec=?)(.*)/m then options.code << value(word, $1, arguments)
          when "--gem"
            options.folders << "lib"
            options.libraries.concat(Dir.glob("*.rb", base: "lib"))
          when "-v", "--version" then answer RUBY_DESCRIPTION
          when "-h", "--help" then answer "This opens the prompt of balas. #{OPTIONS}."
          when COSMETIC then next
          when /\A-/ then refuse "#{word} is not supported. #{OPTIONS}"
          else options.scripts << word
          end
        end
        options
      end

      def start(options)
        prepare(options)
        require "irb"
        IRB.__send__(:open_on, TOPLEVEL_BINDING)
      end

      def prepare(options)
        $LOAD_PATH.unshift(*options.folders.map { |folder| File.expand_path(folder) })
        options.libraries.each { |library| require library }
        options.scripts.each { |script| load script }
        options.code.each { |code| TOPLEVEL_BINDING.eval(code, "-e") }
      end

      private

      def value(option, attached, arguments)
        return attached unless attached.empty?

        arguments.shift || refuse("#{option} needs an argument")
      end

      def answer(text)
        $stdout.puts text
        $stdout.flush
        exit! 0
      end

      # After a plain exit, the prompt would still open.
      def refuse(message)
        $stderr.puts "balas: #{message}"
        exit! 1
      end
    end
  end
end
