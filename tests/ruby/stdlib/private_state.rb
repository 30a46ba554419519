# A built-in library keeps its own state out of `instance_variables`.
%w[bigdecimal digest etc monitor stringio strscan].each { |name| require name }

Etc.getpwent
objects = [StringIO.new("a").dup, StringScanner.new("a"), Monitor.new, Digest::MD5.new]
p [*objects, BigDecimal(1), Etc].flat_map(&:instance_variables) #=> []

class Labelled < StringIO
  def label! = @__label = :mine
end
p Labelled.new.tap(&:label!).instance_variables #=> [:@__label]
