# The lines that Readline recalls: an Array of Strings that refuses an index it does not have.
module Readline
  class History < Array
    def to_s = "HISTORY"
    def <<(line) = push(line)
    def push(*lines) = super(*lines.map { as_line(_1) })
    alias append push

    def concat(*lists) = push(*lists.flatten(1))
    def delete_at(index) = super(checked(index))

    def [](index, *length)
      index.is_a?(Integer) && length.empty? ? super(checked(index)) : super
    end

    def []=(index, line)
      super(checked(index), as_line(line))
    end

    private

    def as_line(line)
      String.try_convert(line) or
        raise TypeError, "no implicit conversion of #{line.class} into String"
    end

    def checked(index)
      (-size...size).cover?(index) ? index : raise(IndexError, "index=<#{index}>")
    end
  end
end
