# OpenStruct: a record whose fields appear as they are assigned.
#
# Fields are served by `method_missing`, so that a record costs one Hash and no singleton class.
# Only a field that `method_missing` cannot serve, such as `class` or `method`, gets accessors.
class OpenStruct
  VERSION = "0.6.1"

  FIELD_SET_BY = Hash.new do |fields, name|
    fields[name] = (name[0..-2].to_sym if name.end_with?("="))
  end
  private_constant :FIELD_SET_BY

  # A field may hide any public method, so each stays reachable with a trailing `!`.
  instance_methods.each do |name|
    alias_method :"#{name}!", name if name.match?(/\A[a-z]\w*\z/)
  end

  def initialize(fields = nil)
    if Warning[:performance]
      ::Kernel.warn "OpenStruct use is discouraged for performance reasons", uplevel: 2
    end
    @table = {}
    fields&.each_pair { |name, value| __store(name, value) }
  end

  def [](name) = @table[name.to_sym]

  def []=(name, value)
    name = name.to_sym
    __check_frozen
    __define_accessors(name) if !@table.key?(name) && __needs_accessors?(name)
    @table[name] = value
  end
  # A subclass's own `[]=` is not what a setter calls.
  alias __store []=
  private :__store

  def dig(name, *rest)
    unless name.respond_to?(:to_sym)
      ::Kernel.raise TypeError, "#{name} is not a symbol nor a string"
    end
    @table.dig(name.to_sym, *rest)
  end

  def delete_field(name)
    name = name.to_sym
    __check_frozen
    unless @table.key?(name)
      return yield if defined?(yield)
      ::Kernel.raise NameError.new("no field '#{name}' in #{self}", name)
    end
    accessors = [name, :"#{name}="] & singleton_methods!(false)
    accessors.each { |accessor| singleton_class!.remove_method(accessor) }
    @table.delete(name)
  end

  def to_h(&block)
    block ? @table.to_h(&block) : @table.dup
  end

  def each_pair
    return to_enum!(:each_pair) { @table.size } unless defined?(yield)
    @table.each_pair { |pair| yield pair }
    self
  end

  def ==(other) = OpenStruct === other && @table == other.table!
  def eql?(other) = OpenStruct === other && @table.eql?(other.table!)
  def hash = @table.hash

  def inspect
    printing = (Thread.current[:__open_structs_being_printed] ||= {}.compare_by_identity)
    return "#<#{class!} ...>" if printing[self]
    begin
      printing[self] = true
      "#<#{class!}#{@table.map { |name, value| " #{name}=#{value.inspect}" }.join(",")}>"
    ensure
      printing.delete(self)
    end
  end
  alias to_s inspect

  def methods(all = true) = super | __accessor_names
  def public_methods(all = true) = super | __accessor_names
  def singleton_methods(all = true) = super | __accessor_names

  def marshal_dump = @table

  def encode_with(coder)
    # A lone field called `table` would read back as an old document, so it is written as one.
    return coder["table"] = @table if @table.keys == [:table]

    @table.each_pair { |name, value| coder[name.to_s] = value }
  end

  def init_with(coder)
    fields = coder.map
    # Old documents hold the instance variable instead of the fields.
    fields = fields["table"] if fields.size == 1 && Hash === fields["table"]
    marshal_load(fields)
  end

  protected

  attr_reader :table
  alias table! table

  private

  def marshal_load(fields)
    @table = {}
    fields.each_pair { |name, value| __store(name, value) }
  end

  def initialize_copy(original) = marshal_load(original.table!)

  def respond_to_missing?(name, _include_private = false)
    return false unless @table
    @table.key?(name) || (name.end_with?("=") && @table.key?(name[0..-2].to_sym))
  end

  def method_missing(name, *args)
    field = FIELD_SET_BY[name]
    return @table[name] if args.empty? && !field
    return __store(field, args[0]) if field && args.size == 1

    begin
      super unless field || @table.key?(name)
      counts = "given #{args.size}, expected #{field ? 1 : 0}"
      ::Kernel.raise ArgumentError, "wrong number of arguments (#{counts})"
    rescue NoMethodError, ArgumentError => error
      error.set_backtrace(::Kernel.caller_locations(1))
      ::Kernel.raise
    end
  end
  # The usual calls are served in Rust, which leaves the others to the method above.
  alias __serve_any method_missing
  alias method_missing __serve

  def __accessor_names = @table.keys.flat_map { |name| [name, :"#{name}="] }

  alias __frozen? frozen?
  private :__frozen?

  def __check_frozen
    return unless __frozen?

    ::Kernel.raise FrozenError.new("can't modify frozen #{class!}: #{inspect}", receiver: self)
  end

  # What a subclass defines wins over a field; what OpenStruct has or inherits does not.
  def __needs_accessors?(name)
    type = class!
    is_public = type.method_defined?(name)
    # Another `method_missing` expects to hear of missing fields only.
    return true if !is_public && type.instance_method(:method_missing).owner != OpenStruct
    return false unless is_public || type.private_method_defined?(name)
    return false if name.end_with?("!") || name.start_with?("__")

    OpenStruct <= type.instance_method(name).owner
  end

  def __define_accessors(name)
    define_singleton_method!(name) { @table[name] }
    define_singleton_method!(:"#{name}=") { |value| __store(name, value) }
  end
end
