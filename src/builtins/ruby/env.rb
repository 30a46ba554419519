# ENV as a collection. `process/environment.rs` reads and writes single variables.
class << ENV
  def to_s = "ENV"

  def inspect
    "{#{to_hash.map { |name, value| "#{name.inspect} => #{value.inspect}" }.join(", ")}}"
  end

  def to_h(&) = to_hash.to_h(&)
  def to_a = to_hash.to_a
  def keys = to_hash.keys
  def values = to_hash.values
  def invert = to_hash.invert
  def empty? = to_hash.empty?
  def rehash = nil
  def size = to_hash.size
  alias length size

  def values_at(*names)
    names.map { |name| self[name] }
  end

  def except(*names)
    to_hash.except(*names.map { |name| text(name) })
  end

  def key(value) = to_hash.key(text(value))

  def slice(*names)
    names.each_with_object({}) do |name, found|
      value = self[name]
      found[name] = value if value
    end
  end

  def assoc(name)
    name = text(name)
    value = self[name]
    [name, value] if value
  end

  def rassoc(value)
    value = String.try_convert(value) or return
    name = key(value)
    [name, value] if name
  end

  def value?(value)
    value = String.try_convert(value) or return
    to_hash.value?(value)
  end
  alias has_value? value?

  def each_pair(&block)
    walk(:each_pair, block) { to_hash.each_pair(&block) }
  end
  alias each each_pair

  def each_key(&block) = walk(:each_key, block) { keys.each(&block) }
  def each_value(&block) = walk(:each_value, block) { values.each(&block) }
  def delete_if(&block) = walk(:delete_if, block) { reject!(&block) }
  def keep_if(&block) = walk(:keep_if, block) { select!(&block) }

  def reject(&block)
    block ? to_hash.reject(&block) : to_enum(:reject) { size }
  end

  def select(&block)
    block ? to_hash.select(&block) : to_enum(:select) { size }
  end
  alias filter select

  def reject!(&block)
    block ? remove(to_hash.select(&block)) : to_enum(:reject!) { size }
  end

  def select!(&block)
    block ? remove(to_hash.reject(&block)) : to_enum(:select!) { size }
  end
  alias filter! select!

  def clear
    remove(to_hash)
    self
  end

  def shift
    pair = to_hash.first
    delete(pair[0]) if pair
    pair
  end

  def update(*others)
    others.each do |other|
      table(other).each do |name, value|
        self[name] = block_given? && key?(name) ? yield(name, self[name], value) : value
      end
    end
    self
  end
  alias merge! update

  def replace(other)
    wanted = table(other).to_h { |name, value| [text(name), text(value)] }
    update(wanted)
    remove(to_hash.except(*wanted.keys))
    self
  end

  def freeze
    raise TypeError, "ENV cannot be frozen"
  end

  def dup
    raise TypeError, "Cannot dup ENV, use ENV.to_h to get a copy of ENV as a hash"
  end

  def clone(freeze: nil)
    unless [nil, true, false].include?(freeze)
      raise ArgumentError, "unexpected value for freeze: #{freeze.class}"
    end

    raise TypeError, "Cannot clone ENV, use ENV.to_h to get a copy of ENV as a hash"
  end

  private

  def text(value) = String.try_convert(value) || String.new(value)
  def table(value) = Hash.try_convert(value) || {}.replace(value)

  def walk(name, block)
    return to_enum(name) { size } unless block

    yield
    self
  end

  def remove(variables)
    variables.each_key { |name| delete(name) }
    self unless variables.empty?
  end
end
