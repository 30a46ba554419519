# PP: `inspect` spread over lines to fit a width.
require "prettyprint"

class PP < PrettyPrint
  VERSION = "0.6.2"

  class << self
    attr_accessor :sharing_detection

    def pp(object, out = $>, width = width_for(out))
      printer = new(out, width)
      printer.guard_inspect_key { printer.pp(object) }
      printer.flush
      out << "\n"
    end

    def singleline_pp(object, out = $>)
      printer = SingleLine.new(out)
      printer.guard_inspect_key { printer.pp(object) }
      out
    end

    # One less than the terminal's columns, since some terminals wrap on reaching the last.
    def width_for(out)
      if out.is_a?(IO) && out.tty?
        require "io/console"
        columns = out.winsize[1].nonzero?
      end
      (columns || ENV["COLUMNS"].to_i.nonzero? || 80) - 1
    end

    def mcall(object, owner, name, *args, &block)
      owner.instance_method(name).bind_call(object, *args, &block)
    end
  end

  module PPMethods
    # The objects being printed are kept by fiber, since an `inspect` may start a printer of its
    # own.
    def guard_inspect_key
      outer = Thread.current[:__pp_in_progress]
      Thread.current[:__pp_in_progress] = outer ? outer.dup : {}.compare_by_identity
      yield
    ensure
      Thread.current[:__pp_in_progress] = outer
    end

    def check_inspect_key(object) = in_progress.key?(object)

    def push_inspect_key(object)
      in_progress[object] = true
    end

    def pop_inspect_key(object) = in_progress.delete(object)

    def pp(object)
      object = object.__getobj__ if defined?(::Delegator) && ::Delegator === object
      return group { object.pretty_print_cycle(self) } if check_inspect_key(object)

      begin
        push_inspect_key(object)
        group { pp_content(object) }
      ensure
        pop_inspect_key(object) unless PP.sharing_detection
      end
    end

    def object_group(object, &block)
      group(1, "#<#{object.class.name}", ">", &block)
    end

    def object_address_group(object, &block)
      group(1, PP.mcall(object, Kernel, :to_s).chop, ">", &block)
    end

    def comma_breakable
      text ","
      breakable
    end

    def seplist(list, separator = nil, iterator = :each)
      started = false
      list.__send__(iterator) do |*values|
        (separator ? separator.call : comma_breakable) if started
        started = true
        yield(*values, **{}) # A Hash that once was keywords stays a Hash.
      end
    end

    def pp_object(object)
      object_address_group(object) do
        names = object.pretty_print_instance_variables
        pp_fields(names) { |name| object.instance_variable_get(name) }
      end
    end

    # ` name=value, name=value`, with the block giving the value for each name.
    def pp_fields(names)
      seplist(names, -> { text "," }) do |name|
        breakable
        text "#{name}="
        pp_hanging(yield(name), "")
      end
    end

    def pp_hash(hash)
      group(1, "{", "}") do
        seplist(hash, nil, :each_pair) { |key, value| group { pp_hash_pair(key, value) } }
      end
    end

    def pp_hash_pair(key, value)
      if Symbol === key
        bare = key.inspect.match?(/\A:(?:[[:alpha:]_]|[^[:ascii:]]).*(?<!=)\z/)
        text "#{bare ? key.name : key.name.inspect}:"
      else
        pp key
        text " =>"
      end
      pp_hanging(value, " ")
    end

    private

    def in_progress
      Thread.current[:__pp_in_progress] ||= {}.compare_by_identity
    end

    # A BasicObject may have neither `pretty_print` nor `inspect`.
    def pp_content(object)
      return object.pretty_print(self) if Kernel === object || defined?(object.pretty_print)

      text(defined?(object.inspect) ? object.inspect : PP.mcall(object, Kernel, :inspect))
    end

    # A value that moves to a line of its own if it does not fit after its name.
    def pp_hanging(value, separator)
      group(1) do
        breakable separator
        pp value
      end
    end
  end
  include PPMethods

  class SingleLine < PrettyPrint::SingleLine
    include PPMethods
  end

  module ObjectMixin
    def pretty_print(printer)
      plain = !defined?(inspect) || PP.mcall(self, Kernel, :method, :inspect).owner == Kernel
      plain ? printer.pp_object(self) : printer.text(inspect)
    end

    def pretty_print_cycle(printer)
      printer.object_address_group(self) do
        printer.breakable
        printer.text "..."
      end
    end

    def pretty_print_instance_variables = instance_variables.sort

    def pretty_print_inspect
      if PP.mcall(self, Kernel, :method, :pretty_print).owner == ObjectMixin
        raise "pretty_print is not overridden for #{self.class}"
      end

      PP.singleline_pp(self, +"")
    end
  end
end

class Object
  include PP::ObjectMixin
end

module Kernel
  def pretty_inspect = PP.pp(self, +"")

  remove_method :pp if private_method_defined?(:pp)
  singleton_class.remove_method :pp if singleton_class.method_defined?(:pp, false)

  def pp(*objects)
    objects.each { |object| PP.pp(object, Kernel.__send__(:default_output)) }
    objects.size > 1 ? objects : objects.first
  end
  module_function :pp
end

require "pp/core_classes"
