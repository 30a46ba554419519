# Set: distinct objects in order of insertion, kept as the keys of a Hash.
class Set
  include Enumerable

  def self.[](*items) = new(items)

  def initialize(items = nil, &block)
    @hash ||= Hash.new(false)
    return if items.nil?
    return merge(items) unless block

    __each_of(items) { |item| add(yield(item)) }
  end

  def initialize_copy(source)
    super
    @hash = source.__table.dup
  end

  def initialize_clone(source, **options)
    super
    @hash.freeze if options[:freeze].nil? ? source.frozen? : options[:freeze]
  end
  private :initialize, :initialize_copy, :initialize_clone

  def freeze
    @hash.freeze
    super
  end

  def compare_by_identity
    @hash.compare_by_identity
    self
  end

  def compare_by_identity? = @hash.compare_by_identity?
  def size = @hash.size
  def empty? = @hash.empty?
  def include?(item) = @hash.key?(item)
  def to_a = @hash.keys
  def hash = @hash.hash
  def join(separator = nil) = to_a.join(separator)
  alias length size
  alias member? include?
  alias === include?

  def to_set(set_class = Set, *arguments, &block)
    unchanged = set_class == Set && instance_of?(Set) && arguments.empty? && !block
    unchanged ? self : set_class.new(self, *arguments, &block)
  end

  def each(&block)
    return to_enum(:each) { size } unless block

    @hash.each_key(&block)
    self
  end

  def add(item)
    @hash[item] = true
    self
  end
  alias << add

  def add?(item) = include?(item) ? nil : add(item)

  def delete(item)
    @hash.delete(item)
    self
  end

  def delete?(item) = include?(item) ? delete(item) : nil

  def clear
    @hash.clear
    self
  end

  def replace(items)
    if items.instance_of?(self.class)
      @hash.replace(items.__table)
      return self
    end
    __check_enumerable(items)
    clear.merge(items)
  end

  def merge(*collections, **nil)
    collections.each do |items|
      next @hash.update(items.__table) if items.instance_of?(self.class)

      __each_of(items) { |item| add(item) }
    end
    self
  end

  def subtract(items)
    __each_of(items) { |item| delete(item) }
    self
  end

  def reset
    @hash.rehash
    self
  end

  # The filters decide first and delete afterwards, so the block sees the whole set.
  def delete_if
    return to_enum(:delete_if) { size } unless block_given?

    @hash.keys.select { |item| yield item }.each { |item| @hash.delete(item) }
    self
  end

  def keep_if
    return to_enum(:keep_if) { size } unless block_given?

    delete_if { |item| !yield(item) }
  end

  def reject!(&block)
    return to_enum(:reject!) { size } unless block

    before = size
    delete_if(&block).size == before ? nil : self
  end

  def select!(&block)
    return to_enum(:select!) { size } unless block

    before = size
    keep_if(&block).size == before ? nil : self
  end
  alias filter! select!

  def collect!
    return to_enum(:collect!) { size } unless block_given?

    replace(self.class.new.merge(@hash.keys.map { |item| yield item }))
  end
  alias map! collect!

  def flatten = self.class.new.flatten_merge(self)
  def flatten! = any?(Set) ? replace(flatten) : nil

  def |(other) = dup.merge(other)
  def -(other) = dup.subtract(other)
  alias + |
  alias union |
  alias difference -

  def &(other)
    common = self.class.new
    if other.is_a?(Set) && size < other.size
      @hash.each_key { |item| common.add(item) if other.include?(item) }
    else
      __each_of(other) { |item| common.add(item) if @hash.key?(item) }
    end
    common
  end
  alias intersection &

  def ^(other)
    result = self.class.new(other)
    @hash.each_key { |item| result.delete?(item) || result.add(item) }
    result
  end

  def subset?(other) = size <= __set(other).size && __within?(other)
  def proper_subset?(other) = size < __set(other).size && __within?(other)
  def superset?(other) = size >= __set(other).size && __covers?(other)
  def proper_superset?(other) = size > __set(other).size && __covers?(other)
  alias <= subset?
  alias < proper_subset?
  alias >= superset?
  alias > proper_superset?

  def <=>(other)
    return unless other.is_a?(Set)

    order = size <=> other.size
    order if order > 0 ? __covers?(other) : __within?(other)
  end

  def ==(other)
    return true if equal?(other)
    return @hash == other.__table if other.instance_of?(self.class)

    other.is_a?(Set) && size == other.size && __covers?(other)
  end

  def eql?(other) = other.is_a?(Set) && @hash.eql?(other.__table)

  def intersect?(other)
    raise ArgumentError, "value must be enumerable" unless other.is_a?(Set) || other.is_a?(Enumerable)
    return any? { |item| other.include?(item) } if other.is_a?(Set) && size < other.size

    other.any? { |item| @hash.key?(item) }
  end

  def disjoint?(other) = !intersect?(other)

  def classify
    return to_enum(:classify) { size } unless block_given?

    @hash.keys.group_by { |item| yield item }.transform_values { |items| self.class.new(items) }
  end

  def divide(&block)
    return to_enum(:divide) { size } unless block
    return Set.new(classify(&block).values) unless block.arity == 2

    items = to_a
    links = items.map { |from| items.each_index.select { |index| yield from, items[index] } }
    Set.new(__mutually_linked(links)) { |group| self.class.new(items.values_at(*group)) }
  end

  def inspect
    open = (Thread.current[:__sets_being_inspected] ||= {}.compare_by_identity)
    return "#<#{self.class.name}: {...}>" if open.key?(self)

    begin
      open[self] = true
      "#<#{self.class}: {#{to_a.inspect[1..-2]}}>"
    ensure
      open.delete(self)
    end
  end
  alias to_s inspect

  def pretty_print(printer)
    printer.group(1, "#<#{self.class.name}:", ">") do
      printer.breakable
      printer.group(1, "{", "}") { printer.seplist(self) { |item| printer.pp(item) } }
    end
  end

  def pretty_print_cycle(printer) = printer.text("#<#{self.class.name}: {#{"..." unless empty?}}>")

  protected

  def __table = @hash

  def flatten_merge(set, ancestors = [])
    set.each do |item|
      next add(item) unless item.is_a?(Set)
      raise ArgumentError, "tried to flatten recursive Set" if ancestors.any? { |outer| outer.equal?(item) }

      flatten_merge(item, [*ancestors, item])
    end
    self
  end

  private

  def __set(other) = other.is_a?(Set) ? other : raise(ArgumentError, "value must be a set")
  def __within?(other) = other.instance_of?(Set) ? @hash <= other.__table : all? { |item| other.include?(item) }
  def __covers?(other) = other.all? { |item| @hash.key?(item) }

  def __check_enumerable(items)
    raise ArgumentError, "value must be enumerable" unless items.respond_to?(:each_entry) || items.respond_to?(:each)
  end

  def __each_of(items, &block)
    return items.each(&block) if Array === items
    return items.each_entry(&block) if items.respond_to?(:each_entry)

    __check_enumerable(items)
    items.each(&block)
  end

  # The strongly connected components of a graph given as lists of indices, each after those it leads to.
  # A depth-first walk keeps the roots of the unfinished components on a stack and merges them at each cycle.
  def __mutually_linked(links)
    groups = []
    pending = []
    roots = []
    place = []
    walk = [[nil, links.each_index.to_a]]
    until walk.empty?
      node, targets = walk.last
      target = targets.shift
      if target.nil?
        walk.pop
        next unless node && roots.last == place[node]

        groups << pending.slice!(roots.pop..).each { |member| place[member] = :done }
      elsif place[target].nil?
        roots << (place[target] = pending.size)
        pending << target
        walk << [target, links[target].dup]
      elsif place[target] != :done
        roots.pop while roots.last > place[target]
      end
    end
    groups
  end
end

module Enumerable
  def to_set(set_class = Set, *arguments, &block) = set_class.new(self, *arguments, &block)
end

# Ruby keeps this name only to say where the class went.
autoload :SortedSet, "set/sorted_set"
