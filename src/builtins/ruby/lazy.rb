# Enumerator::Lazy: chains of steps that pull one element at a time from their source.
#
# A step is an Enumerator whose block reads the step before it. What a step remembers (a count, the keys seen) lives
# in that block, so every run starts afresh.
class Enumerator
  class Lazy < Enumerator
    # `eager` and `to_enum` need Enumerable's versions of the methods that this class makes lazy.
    EAGER = %i[map collect flat_map collect_concat select find_all filter filter_map reject grep grep_v zip take
               take_while drop drop_while uniq with_index].to_h { |name| [name, :"__eager_#{name}"] }.freeze
    EAGER.each { |name, eager| private alias_method(eager, name) }
    private_constant :EAGER

    def initialize(source, size = nil, &block)
      raise ArgumentError, "tried to call lazy new without a block" unless block

      super(size) { |out, *arguments| source.each(*arguments) { |*values| block.call(out, *values) } }
      @__source = source
      @__label = "each"
      self
    end

    def self.__build(source, size, label, arguments = [], &steps)
      allocate.__send__(:__start, source, size, label, arguments, &steps)
    end

    def lazy = self
    def force(*arguments) = to_a(*arguments)
    def eager = Enumerator.instance_method(:to_enum).bind_call(self, :each) { size }

    def inspect
      return "#<#{self.class}: uninitialized>" unless defined?(@__source)

      arguments = "(#{@__arguments.map(&:inspect).join(", ")})" if @__arguments&.any? { true }
      "#<#{self.class}: #{@__source.inspect}#{":" if @__label}#{@__label}#{arguments}>"
    end

    def to_enum(name = :each, *arguments, **keywords, &sizer)
      size = sizer && -> { instance_exec(*arguments, &sizer) }
      Lazy.__build(self, size, name, arguments) do |out|
        __send__(EAGER.fetch(name, name), *arguments, **keywords) { |*values| out.yield(*values) }
      end
    end
    alias enum_for to_enum

    def map(&block)
      __need(block, :map)
      __step(__callee__, size) { |out| each { |*values| out << yield(*values) } }
    end
    alias collect map

    def flat_map(&block)
      __need(block, :flat_map)
      __step(__callee__) do |out|
        each do |*values|
          result = yield(*values)
          many = result.respond_to?(:force) && result.respond_to?(:each) ? result : Array.try_convert(result)
          many ? many.each { |item| out << item } : out << result
        end
      end
    end
    alias collect_concat flat_map

    def select(&block)
      __need(block, :select)
      __step(__callee__) { |out| __each_packed { |item| out << item if yield(item) } }
    end
    alias filter select
    alias find_all select

    def reject(&block)
      __need(block, :reject)
      __step(:reject) { |out| __each_packed { |item| out << item unless yield(item) } }
    end

    def filter_map(&block)
      __need(block, :filter_map)
      __step(:filter_map) do |out|
        each do |*values|
          result = yield(*values)
          out << result if result
        end
      end
    end

    def grep(pattern, &block) = __grep(:grep, pattern, true, block)
    def grep_v(pattern, &block) = __grep(:grep_v, pattern, false, block)
    def compact = __step(:compact) { |out| __each_packed { |item| out << item unless nil.equal?(item) } }

    def take(count)
      limit = __count(count, "take")
      total = size
      __step(:take, total && [total, limit].min, [count]) do |out|
        left = limit
        next if left == 0

        __each_packed do |item|
          out << item
          break if (left -= 1) == 0
        end
      end
    end

    def take_while(&block)
      __need(block, :take_while)
      __step(:take_while) { |out| each { |*values| yield(*values) ? out << __pack(values) : break } }
    end

    def drop(count)
      limit = __count(count, "drop")
      total = size
      __step(:drop, total && [total - limit, 0].max, [count]) do |out|
        left = limit
        __each_packed { |item| left > 0 ? left -= 1 : out << item }
      end
    end

    def drop_while(&block)
      __need(block, :drop_while)
      __step(:drop_while) do |out|
        dropping = true
        each { |*values| out << __pack(values) unless dropping &&= yield(*values) }
      end
    end

    def uniq
      __step(:uniq) do |out|
        seen = {}
        __each_packed do |item|
          key = block_given? ? yield(item) : item
          next if seen.key?(key)

          seen[key] = true
          out << item
        end
      end
    end

    def zip(*others, &block)
      return super if block

      lists = others.map { |other| Array.try_convert(other) || other }
      lists.each do |list|
        raise TypeError, "wrong argument type #{list.class} (must respond to :each)" unless list.respond_to?(:each)
      end
      __step(:zip, size, others) do |out|
        readers = lists.map { |list| Array === list ? list : list.to_enum }
        index = -1
        __each_packed do |item|
          index += 1
          out << [item, *readers.map { |reader| Array === reader ? reader[index] : __next_or_nil(reader) }]
        end
      end
    end

    def with_index(offset = 0, &block)
      __step(:with_index, size, [offset]) do |out|
        index = (offset.nil? ? 0 : __integer(offset)) - 1
        __each_packed do |item|
          index += 1
          block&.call(item, index)
          out << (block ? item : [item, index])
        end
      end
    end

    def each_with_index(*, &block) = with_index(0, &block)

    def chunk(...) = super(...).lazy
    def chunk_while(...) = super(...).lazy
    def slice_when(...) = super(...).lazy
    def slice_before(...) = super(...).lazy
    def slice_after(...) = super(...).lazy
    def chain(...) = super(...).lazy
    def +(other) = super.lazy

    # Without a block these give an enumerator, which has to stay lazy.
    def each_slice(count, &block) = block ? super : __relazy(eager.each_slice(count), :each_slice, count)
    def each_cons(count, &block) = block ? super : __relazy(eager.each_cons(count), :each_cons, count)
    def each_entry(*rest, &block) = block ? super : __relazy(eager.each_entry(*rest), :each_entry, *rest)
    def cycle(*count, &block) = block ? super : __relazy(eager.cycle(*count), :cycle, *count)
    def each_with_object(memo, &block) = block ? super : __relazy(eager.with_object(memo), __callee__, memo)
    def with_object(memo, &block) = block ? super : __relazy(eager.with_object(memo), __callee__, memo)

    private

    def __start(source, size, label, arguments, &steps)
      Enumerator.instance_method(:initialize).bind_call(self, size, &steps)
      @__source = source
      @__label = label
      @__arguments = arguments
      self
    end

    # Arguments given to `force` travel up the chain to the first source.
    def __step(label, size = nil, arguments = [], &steps)
      Lazy.__build(self, size, label, arguments) do |out, *extra|
        extra.empty? ? steps.call(out) : to_enum(:each, *extra).instance_exec(out, &steps)
      end
    end

    def __relazy(enumerator, label, *arguments)
      Lazy.__build(self, -> { enumerator.size }, label, arguments) do |out|
        enumerator.each { |*values| out.yield(*values) }
      end
    end

    def __pack(values) = values.size > 1 ? values : values[0]
    def __each_packed = each { |*values| yield(values.size > 1 ? values : values[0]) }

    def __need(block, name)
      raise ArgumentError, "tried to call lazy #{name} without a block" unless block
    end

    # The block may read `$~`, which belongs to the scope that it was written in.
    def __grep(label, pattern, wanted, block)
      share = block.binding.eval("proc { |match| $~ = match }") if block&.source_location && Regexp === pattern
      __step(label, nil, [pattern]) do |out|
        __each_packed do |item|
          matched = pattern === item ? true : false
          share&.call($~)
          out << (block ? block.call(item) : item) if matched == wanted
        end
      end
    end

    def __count(count, verb)
      __integer(count).tap { |limit| raise ArgumentError, "attempt to #{verb} negative size" if limit < 0 }
    end

    def __integer(value)
      raise TypeError, "no implicit conversion from nil to integer" if value.nil?

      Integer.try_convert(value) or raise TypeError, "no implicit conversion of #{value.class} into Integer"
    end

    def __next_or_nil(reader)
      reader.next
    rescue StopIteration
      nil
    end
  end
end

module Enumerable
  def lazy
    Enumerator::Lazy.__build(self, -> { size if respond_to?(:size) }, nil) do |out, *arguments|
      each(*arguments) { |*values| out.yield(*values) }
    end
  end
end
