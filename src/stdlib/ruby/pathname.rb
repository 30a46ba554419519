# Pathname: a path as an immutable value. What is here works on the text alone.
class Pathname
  VERSION = "0.4.0"
  SEPARATOR_LIST = "/"
  SEPARATOR_PAT = %r{/}

  def initialize(path)
    path = path.to_path if path.respond_to?(:to_path)
    @path = String.new(path)
    raise ArgumentError, "pathname contains null byte" if @path.include?("\0")
  end

  def to_s = @path.dup
  alias to_path to_s
  def inspect = "#<Pathname:#{@path}>"

  def hash = @path.hash

  def freeze
    @path.freeze
    super
  end

  def absolute? = @path.start_with?("/")
  def relative? = !absolute?
  def root? = absolute? && names.empty?

  def basename(*suffix) = self.class.new(File.basename(@path, *suffix))
  def dirname = self.class.new(File.dirname(@path))
  def extname = File.extname(@path)
  def parent = self + ".."

  def split
    parts = File.split(@path)
    raise TypeError, "wrong argument type #{parts.class} (expected Array)" unless Array === parts

    parts.map { |part| self.class.new(part) }
  end

  def fnmatch?(pattern, *flags) = File.fnmatch?(pattern, @path, *flags)
  alias fnmatch fnmatch?

  def sub(*args, &block)
    return self.class.new(@path.sub(*args)) unless block

    replaced = @path.sub(*args) do |matched|
      # The block expects `$~` and `$1` in its own scope.
      block.binding.eval("proc { |match| $~ = match }").call($~) if block.source_location
      yield matched
    end
    self.class.new(replaced)
  end

  def sub_ext(extension)
    stem = extname.size > 1 ? @path[0, @path.rindex(extname)] : @path
    self.class.new(stem + extension)
  end

  def each_filename(&block)
    block ? names.each(&block) && nil : to_enum(:each_filename)
  end

  def descend(&block)
    block ? lineage.each(&block) && nil : to_enum(:descend)
  end

  def ascend(&block)
    block ? lineage.reverse_each(&block) && nil : to_enum(:ascend)
  end

  # With `consider_symlink`, `..` stays, since `link/..` need not be `.`.
  def cleanpath(consider_symlink = false)
    kept = (names - ["."]).each_with_object([]) do |name, stack|
      if name != ".." then stack << name
      elsif stack.empty? then stack << name if relative?
      elsif consider_symlink || stack.last == ".." then stack << name
      else stack.pop
      end
    end
    return self.class.new(absolute? ? "/" : ".") if kept.empty?

    ending = (names.last == "." ? "/." : @path[%r{/\z}] if consider_symlink && kept.last != "..")
    self.class.new("#{"/" if absolute?}#{kept.join("/")}#{ending}")
  end

  # The leading `..`s of `other` cancel our last names; the rest of both is kept as written.
  def +(other)
    tail = Pathname(other).to_s
    return Pathname.new(tail) if tail.start_with?("/")

    head = @path
    loop do
      tail = tail.sub(%r{\A(?:\.(?:/+|\z))+}, "")
      head = head.sub(%r{(?<=[^/])/+\z}, "")
      last = head[%r{[^/]*\z}]
      climbing = tail.match?(%r{\A\.\.(?:/|\z)})
      break unless last == "." || (climbing && last != ".." && !head.empty?)

      head = head.delete_suffix(last)
      tail = tail.sub(%r{\A\.\./*}, "") unless last == "."
    end
    parts = [head, tail].reject(&:empty?)
    Pathname.new(parts.empty? ? "." : File.join(parts))
  end
  alias / +

  def join(*others)
    return self if others.empty?

    self + others.reverse.inject { |tail, head| Pathname(head) + tail }
  end

  def relative_path_from(base)
    base = Pathname(base).cleanpath
    if absolute? != base.absolute?
      prefix = absolute? ? "/" : ""
      raise ArgumentError, "different prefix: #{prefix.inspect} and #{base.to_s.inspect}"
    end
    to, from = cleanpath.names - ["."], base.names - ["."]
    shared = from.zip(to).take_while { |left, right| left == right }.size
    if from.drop(shared).include?("..")
      raise ArgumentError, "base_directory has ..: #{base.to_s.inspect}"
    end

    steps = [".."] * (from.size - shared) + to.drop(shared)
    Pathname.new(steps.empty? ? "." : steps.join("/"))
  end

  protected

  def names
    @path.b.split("/").reject(&:empty?).each { |name| name.force_encoding(@path.encoding) }
  end

  private

  # Each leading part of the path, the shortest first and the path itself last.
  def lineage
    parts = @path.scan(%r{\A/+|(?<=[^/])/+[^/]+|[^/]+})
    (1...parts.size).map { |count| self.class.new(parts.first(count).join) } << self
  end
end

module Kernel
  private

  def Pathname(path)
    path.is_a?(Pathname) ? path : Pathname.new(path)
  end

  module_function :Pathname
end

require "pathname/file_system"
