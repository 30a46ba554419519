# puts, print, p and their kin write through whatever $stdout holds.
puts "one", ["two", [nil, 3]]
#=> one
#=> two
#=>
#=> 3
puts []
loop_list = [1]
puts loop_list << loop_list
#=> 1
#=> [...]
print "a", 1, :b, "\n" #=> a1b
p p(1, "x")
#=> 1
#=> "x"
#=> [1, "x"]
putc "hello"
putc 10 #=> h
printf("%03d|%s\n", 7, :z) #=> 007|z
($stdout << 1 << "\n").flush #=> 1

recorder = Object.new
def recorder.write(*parts) = (@seen ||= []) << parts
$stdout = recorder
puts "line"
42.display
$stdout = STDOUT
p recorder.instance_variable_get(:@seen) #=> [["line", "\n"], [42]]
p((($stdout = 3) rescue $!)) #=> #<TypeError: $stdout must have write method, Integer given>
