# How the core classes print themselves under PP.

[Numeric, Symbol, NilClass, TrueClass, FalseClass, Module].each do |atom|
  atom.class_eval do
    def pretty_print(printer) = printer.text(inspect)
    def pretty_print_cycle(printer) = printer.text(inspect)
  end
end

class Array
  def pretty_print(printer) = printer.group(1, "[", "]") { printer.seplist(self) { |item| printer.pp(item) } }
  def pretty_print_cycle(printer) = printer.text(empty? ? "[]" : "[...]")
end

class Hash
  def pretty_print(printer) = printer.pp_hash(self)
  def pretty_print_cycle(printer) = printer.text(empty? ? "{}" : "{...}")
end

def ENV.pretty_print(printer) = printer.pp_hash(to_h.sort.to_h)

class String
  def pretty_print(printer)
    parts = lines
    return printer.text(inspect) if parts.size < 2

    plus = lambda do
      printer.text " +"
      printer.breakable
    end
    printer.group { printer.seplist(parts, plus) { |line| printer.pp(line) } }
  end
end

class Range
  def pretty_print(printer)
    unbounded = self.begin.nil? && self.end.nil?
    printer.pp(self.begin) if unbounded || !self.begin.nil?
    printer.breakable ""
    printer.text(exclude_end? ? "..." : "..")
    printer.breakable ""
    printer.pp(self.end) if unbounded || !self.end.nil?
  end
end

class Struct
  def pretty_print(printer)
    printer.group(1, "#<struct #{PP.mcall(self, Kernel, :class).name}", ">") do
      printer.pp_fields(PP.mcall(self, Struct, :members)) { |name| self[name] }
    end
  end

  def pretty_print_cycle(printer) = printer.text("#<struct #{PP.mcall(self, Kernel, :class).name}:...>")
end

class Data
  def pretty_print(printer)
    fields = PP.mcall(self, Data, :to_h)
    printer.group(1, ["#<data", *PP.mcall(self, Kernel, :class).name].join(" "), ">") do
      printer.pp_fields(fields.keys) { |name| fields[name] }
    end
  end

  def pretty_print_cycle(printer) = printer.text("#<data #{PP.mcall(self, Kernel, :class).name}:...>")
end

class MatchData
  def pretty_print(printer)
    labels = regexp.named_captures.flat_map { |name, numbers| numbers.product([name]) }.to_h
    printer.object_group(self) do
      to_a.each_with_index do |capture, number|
        printer.breakable
        printer.text "#{labels.fetch(number, number)}:" if number > 0
        printer.pp capture
      end
    end
  end
end
