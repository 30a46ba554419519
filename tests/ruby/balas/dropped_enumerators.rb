# A half-read Enumerator is freed with its owner, even if its stack holds things that point back at that owner.
class Reader
  include Enumerable

  Row = Struct.new(:reader)

  def initialize(&source)
    @all = [Row.new(self), Row.new(self)]
    @by_name = { first: Row.new(self) }
    @rows = instance_exec(&source)
    @rows.next
  end

  def each
    @all.each { yield it }
  end

  def emit(out, row = Row.new(self)) = out << row
end

def survivors(&source)
  50.times { Reader.new(&source) }
  3.times { GC.start }
  ObjectSpace.each_object(Reader).count
end

p(survivors { Enumerator.new { |out| 3.times { out << Reader::Row.new(self) } } }) #=> 0
p(survivors { Enumerator.new { |out| loop { out.yield(self, 1) } } }) #=> 0
p(survivors { Enumerator.new { |out| @all.each { out << it } } }) #=> 0
p(survivors { Enumerator.new { |out| @all.each(&out) } }) #=> 0
p(survivors { Enumerator.new { |out| @by_name.each { |_, row| out << row } } }) #=> 0
p(survivors { Enumerator.new { |out| @all.each_with_index { |row, _| out << row } } }) #=> 0
p(survivors { Enumerator.new { |out| emit(out) } }) #=> 0
p(survivors { Enumerator.new { |out| ->(row) { out << row }.call(self) } }) #=> 0
p(survivors { Enumerator.new { |out| catch(:done) { tap { send(:emit, out) } } } }) #=> 0
p(survivors { to_enum }) #=> 0
p(survivors { each_with_index }) #=> 0
p(survivors { each_slice(1) }) #=> 0
p(survivors { each_cons(2) }) #=> 0
p(survivors { @all.each_with_index }) #=> 0
p(survivors { @all.each_slice(1) }) #=> 0
p(survivors { @all.map }) #=> 0
p(survivors { @all.cycle }) #=> 0
p(survivors { @by_name.each }) #=> 0
p(survivors { @all.each.with_index(1) }) #=> 0
p(survivors { lazy.map { [it, self] }.select { it } }) #=> 0
p(survivors { Enumerator.produce(self) { it } }) #=> 0
p(survivors { @all.each + @all }) #=> 0
p(survivors { @all.slice_when { true } }) #=> 0
