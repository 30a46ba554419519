# ERB: text with Ruby in it.
require "strscan"
require "erb/util"
require "erb/compiler"

class ERB
  VERSION = "4.0.4"

  def self.version = VERSION

  attr_reader :src, :encoding
  attr_accessor :filename, :lineno

  # The positional form, `new(template, safe_level, trim_mode, eoutvar)`, is deprecated.
  def initialize(template, *legacy, trim_mode: nil, eoutvar: "_erbout")
    if legacy.size > 3
      raise ArgumentError, "wrong number of arguments (given #{legacy.size + 1}, expected 1..4)"
    end

    warn_about_positional(legacy.size)
    compiler = make_compiler(legacy.fetch(1, trim_mode))
    set_eoutvar(compiler, legacy.fetch(2, eoutvar))
    @src, @encoding = compiler.compile(template)
    @__template = template # An error report quotes it.
    @lineno = 0
    # An ERB that Marshal made from foreign data has no such mark, and must not run its `src`.
    @compiled_by = ERB.singleton_class
  end

  def make_compiler(trim_mode) = Compiler.new(trim_mode)

  def set_eoutvar(compiler, eoutvar = "_erbout")
    compiler.put_cmd = compiler.insert_cmd = "#{eoutvar}.<<"
    compiler.pre_cmd = ["#{eoutvar} = +''"]
    compiler.post_cmd = [eoutvar]
  end

  def location=(location)
    @filename, line = location
    @lineno = line if line
  end

  def result(scope = TOPLEVEL_BINDING.dup)
    eval(trusted_source, scope, filename || "(erb)", lineno)
  end

  def run(scope = TOPLEVEL_BINDING.dup) = print(result(scope))

  def result_with_hash(variables)
    # Block-local names keep the template from assigning to the program's top-level variables.
    hidden = variables.keys.select { |name| TOPLEVEL_BINDING.local_variable_defined?(name) }
    scope = TOPLEVEL_BINDING.dup
    scope = scope.eval("proc { |;#{hidden.join(", ")}| binding }.()") unless hidden.empty?
    variables.each_pair { |name, value| scope.local_variable_set(name, value) }
    result(scope)
  end

  def def_method(owner, signature, filename = "(ERB)")
    comments, body = trusted_source.match(/\A((?:#.*\n)*)((?m:.*))/).captures
    definition = "#{comments}def #{signature}\n#{body}\nend\n"
    owner.module_eval(definition, filename, -comments.count("\n"))
  end

  def def_module(signature = "erb")
    Module.new.tap { |owner| def_method(owner, signature, filename || "(ERB)") }
  end

  def def_class(superclass = Object, signature = "result")
    Class.new(superclass).tap { |owner| def_method(owner, signature, filename || "(ERB)") }
  end

  module DefMethod
    module_function

    def def_erb_method(signature, template)
      unless template.is_a?(String)
        return template.def_method(self, signature, template.filename || "(ERB)")
      end

      ERB.new(File.read(template)).def_method(self, signature, template)
    end
    public :def_erb_method
  end

  private

  def trusted_source
    raise ArgumentError, "not initialized" unless ERB.singleton_class.equal?(@compiled_by)

    src
  end

  def warn_about_positional(count)
    [%w[safe_level 2nd], %w[trim_mode 3rd], %w[eoutvar 4th]].first(count).each do |name, place|
      advice = "Use keyword argument like ERB.new(str, #{name}: ...) instead."
      if name == "safe_level"
        advice = "Do not use it, and specify other arguments as keyword arguments."
      end
      warn "Passing #{name} with the #{place} argument of ERB.new is deprecated. #{advice}",
           uplevel: 4
    end
  end
end
