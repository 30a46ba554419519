# A class is freed although the caches in its own methods mention it.
class Parent
  def name = :parent
end
50.times do
  child = Class.new(Parent)
  child.const_set(:ITSELF, child)
  child.class_eval "@@count = 0; def name = [super, ITSELF, self.class::ITSELF, @@count]"
  child.new.name
end
2.times { GC.start }
p Parent.subclasses.size #=> 0
