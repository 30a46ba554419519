# Reline's common calls, on Readline. Its dialogs, faces and key bindings are left out.
require "readline"

module Reline
  VERSION = "0.6.0"
  HISTORY = Readline::HISTORY

  class << self
    Readline.singleton_class.public_instance_methods(false).each do |name|
      define_method(name) { |*arguments| Readline.public_send(name, *arguments) }
    end

    # `prompt_proc` is used. The editor does its own drawing, so the others change nothing.
    attr_accessor :prompt_proc, :autocompletion, :output_modifier_proc, :auto_indent_proc

    # Reads lines until the block accepts their text.
    def readmultiline(prompt = "", add_to_history = false)
      raise ArgumentError, "#readmultiline needs a block that says when to stop" unless block_given?

      lines = []
      while (line = readline(prompt_proc&.call([*lines, ""])&.last || prompt))
        lines << line
        break if yield("#{lines.join("\n")}\n")
      end
      return if lines.empty?

      lines.join("\n").tap { |text| HISTORY << text.dup if add_to_history && !text.empty? }
    end

    %i[add_dialog_proc dialog_proc core line_editor].each do |name|
      define_method(name) { |*| raise NotImplementedError, "Reline.#{name} is not supported" }
    end
  end
end
