# After very many symbols have been made from Strings, further ones can be freed. They behave like any other.
21_000.times { "filler_#{_1}".to_sym }
late = "late_#{1}".to_sym
p late.equal?("late_1".to_sym), late.frozen?, late.dup.equal?(late)
#=> true
#=> true
#=> true
p [late.class, late.to_s, late.size, late <=> :late_0, late == "late_1"] #=> [Symbol, "late_1", 6, 1, false]
table = { late => 1 }
p table[:"late_#{1}"], [late].hash == ["late_1".to_sym].hash, [late, :a] - ["late_1".to_sym]
#=> 1
#=> true
#=> [:a]

# Code that is read later means the same symbol by the name.
p eval(":late_1").equal?(late) #=> true
p eval("->(late_1:) { late_1 }").call(**table) #=> 1
p eval("case late when :a then 0 when :late_1 then 1 end") #=> 1
p eval("table in { late_1: Integer }") #=> true
Object.define_method(late) { :called }
p send("late_1"), Marshal.load(Marshal.dump(table)), late.inspect
#=> :called
#=> {late_1: 1}
#=> ":late_1"

before = Symbol.all_symbols.size
5000.times { { "dropped_#{_1}".to_sym => 1 }.each_key(&:to_s) }
GC.start
p Symbol.all_symbols.size - before < 1000 #=> true
