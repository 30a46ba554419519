# `send`, `define_method`, `method_missing`, `respond_to?` and `instance_exec`.
size = Integer(ARGV[0] || 800_000)

class Record
  %i[width height depth].each do |name|
    define_method(name) { @fields[name] }
    define_method(:"#{name}=") { |value| @fields[name] = value }
  end

  def initialize
    @fields = { width: 1, height: 2, depth: 3, weight: 4 }
    @count = 0
  end

  def method_missing(name, *) = @fields.fetch(name) { super }
  def respond_to_missing?(name, _ = false) = @fields.key?(name)
end

record = Record.new
names = %i[width height depth]
sum = 0
size.times do |n|
  record.width = n
  sum += record.send(names[n % 3]) + record.public_send(:depth) + record.weight
  sum += record.instance_exec(2) { |step| @count += step } if record.respond_to?(:height)
  sum += record.instance_variable_get(:@count) % 7
end
puts sum
