# The Enumerable methods that cut a sequence into runs of neighbours.
module Enumerable
  def chunk
    return to_enum(:chunk) { size if respond_to?(:size) } unless block_given?

    Enumerator.new do |out|
      run = nil
      each_entry do |item|
        key = yield(item)
        dropped = key.nil? || :_separator.equal?(key)
        if !dropped && Symbol === key && key != :_alone && key.start_with?("_")
          raise "symbols beginning with an underscore are reserved"
        end
        may_join = run && !dropped && !:_alone.equal?(key)
        next run[1] << item if may_join && (run[0].equal?(key) || run[0] == key)

        out << run if run
        run = dropped ? nil : [key, [item]]
      end
      out << run if run
      nil
    end
  end

  def slice_when(&block)
    raise ArgumentError, "tried to create Proc object without a block" unless block

    Enumerator.new do |out|
      run = previous = nil
      each_entry do |item|
        if run && yield(previous, item)
          out << run
          run = nil
        end
        (run ||= []) << (previous = item)
      end
      out << run if run
      nil
    end
  end

  def chunk_while(&block)
    raise ArgumentError, "tried to create Proc object without a block" unless block

    slice_when { |before, after| !yield(before, after) }
  end

  def slice_before(*pattern, &block)
    unless pattern.size == (block ? 0 : 1)
      raise ArgumentError,
            "wrong number of arguments (given #{pattern.size}, expected #{block ? 0 : 1})"
    end

    Enumerator.new do |out|
      run = nil
      each_entry do |item|
        if (block ? yield(item) : pattern[0] === item) && run
          out << run
          run = nil
        end
        (run ||= []) << item
      end
      out << run if run
      nil
    end
  end

  def slice_after(*pattern, &block)
    raise ArgumentError, "both pattern and block are given" if block && !pattern.empty?
    if !block && pattern.size != 1
      raise ArgumentError, "wrong number of arguments (given #{pattern.size}, expected 1)"
    end

    Enumerator.new do |out|
      run = nil
      each_entry do |item|
        (run ||= []) << item
        next unless block ? yield(item) : pattern[0] === item

        out << run
        run = nil
      end
      out << run if run
      nil
    end
  end
end
