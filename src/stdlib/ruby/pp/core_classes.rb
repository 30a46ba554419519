# How the core classes print themselves under PP.

[Numeric, Symbol, NilClass, TrueClass, FalseClass, Module].each do |atom|
  atom.class_eval do
    def pretty_print(printer) = printer.text(inspect)
    def pretty_print_cycle(printer) = printer.text(inspect)
  end
end

class Array
  def pretty_print(printer)
    printer.group(1, "[", "]") { printer.seplist(self) { |item| printer.pp(item) } }
  end

  def pretty_print_cycle(printer)
    printer.text(empty? ? "[]" : "[...]")
  end
end

class Hash
  def pretty_print(printer) = printer.pp_hash(self)

  def pretty_print_cycle(printer)
    printer.text(empty? ? "{}" : "{...}")
  end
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

  def pretty_print_cycle(printer)
    printer.text("#<struct #{PP.mcall(self, Kernel, :class).name}:...>")
  end
end

class Data
  def pretty_print(printer)
    fields = PP.mcall(self, Data, :to_h).select { |name, _| respond_to?(name, true) }
    printer.group(1, ["#<data", *PP.mcall(self, Kernel, :class).name].join(" "), ">") do
      printer.pp_fields(fields.keys) { |name| fields[name] }
    end
  end

  def pretty_print_cycle(printer)
    printer.text("#<data #{PP.mcall(self, Kernel, :class).name}:...>")
  end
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

class File::Stat
  def pretty_print(printer)
    require "etc"
    fields = {
      dev: "0x#{dev.to_s(16)}", ino:, mode: "0#{mode.to_s(8)} (#{ftype} #{__permissions})", nlink:,
      uid: __named(uid, :getpwuid), gid: __named(gid, :getgrgid), rdev: __device, size:, blksize:,
      blocks:, **{ atime:, mtime:, ctime: }.transform_values { "#{_1.inspect} (#{_1.to_i})" }
    }
    printer.object_group(self) do
      printer.seplist(fields, -> { printer.text "," }) do |name, value|
        printer.breakable
        printer.text "#{name}=#{value}"
      end
    end
  end

  private

  # As `ls -l` shows them.
  def __permissions
    letters = "rwxrwxrwx".each_char.with_index.map { |letter, at| mode[8 - at] == 1 ? letter : "-" }
    { 2 => setuid? && "s", 5 => setgid? && "s", 8 => sticky? && "t" }.each do |at, special|
      letters[at] = letters[at] == "x" ? special : special.upcase if special
    end
    letters.join
  end

  def __named(id, lookup)
    "#{id} (#{Etc.public_send(lookup, id).name})"
  rescue ArgumentError
    id
  end

  def __device
    "0x#{rdev.to_s(16)}#{" (#{rdev_major}, #{rdev_minor})" if rdev_major && rdev_minor}"
  end
end
