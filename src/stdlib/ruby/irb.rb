# What console scripts call besides `IRB.start`. The prompt is balas's own, and heeds no setting.
module IRB
  class << self
    def conf
      @conf ||= {
        AP_NAME: "irb", IRB_NAME: "irb", PROMPT_MODE: :DEFAULT, LOAD_MODULES: [], AT_EXIT: [],
        PROMPT: %i[NULL DEFAULT CLASSIC SIMPLE INF_RUBY XMP].to_h { |mode| [mode, {}] }
      }
    end

    def setup(script, argv: nil)
      conf[:AP_NAME] = File.basename(script, ".rb") if script
      nil
    end

    def CurrentContext = conf[:MAIN_CONTEXT]
  end

  # Where a prompt evaluates: `WorkSpace.new(binding)`, `WorkSpace.new(object)`, or both.
  class WorkSpace
    attr_reader :binding, :main

    def initialize(*places)
      @binding = Binding === places.first ? places.shift : TOPLEVEL_BINDING
      @main = places.fetch(0) { @binding.receiver }
    end
  end

  Context = Struct.new(:workspace) do
    def main = workspace.main
  end

  class Irb
    attr_reader :context

    def initialize(workspace = nil, _input = nil, **)
      @context = Context.new(workspace || WorkSpace.new)
    end

    def run(_conf = IRB.conf) = eval_input

    def eval_input
      binding, main = context.workspace.binding, context.main
      IRB.__send__(:open_on, main.equal?(binding.receiver) ? binding : main)
    end
  end
end
