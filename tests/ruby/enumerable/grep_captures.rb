# The block of `grep` sees the match, whatever `each` is written in.
class Lines
  include Enumerable
  def each = ["id=7", "none", "id=42"].each { |line| yield line }
end
p Lines.new.grep(/id=(\d+)/) { $1 } #=> ["7", "42"]
p Set["id=7"].grep(/id=(\d+)/) { $~[0] } #=> ["id=7"]
p Lines.new.lazy.grep(/id=(\d+)/) { $1 }.to_a #=> ["7", "42"]
p Lines.new.grep_v(/id/) { $~ } #=> [nil]
