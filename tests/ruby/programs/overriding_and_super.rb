# A method named like a Kernel method hides it; super and aliases still reach the original.
class Banner
  alias_method :plain_print, :print

  def initialize(text = "SALE") = @text = text
  def puts = super("** #{@text} **")
  def print = plain_print(@text.downcase, "\n")
  def broken = puts("anything")
end

Banner.new.puts
Banner.new("OPEN").print

begin
  Banner.new.broken
rescue ArgumentError => e
  puts "#{e.class}: #{e.message}"
end

class Machine
  def self.launch(*args) = new(*args).launch
  def initialize(speed = 1) = @speed = speed
  def launch = "running at #{@speed}"
  def stop(reason) = "stopped: #{reason}"
end

class Press < Machine
  def initialize(speed = 2)
    speed *= 10
    super
  end

  def launch = "press #{super}"
  def stop(reason) = "first definition"
  def stop = super("end of shift")
  def oil = super
end

puts Machine.launch, Press.launch, Press.launch(5), Press.new.stop
p Press.method(:launch).owner, Press.instance_method(:launch).owner

begin
  Press.new.oil
rescue NoMethodError => e
  puts "#{e.class}: #{e.message}"
end

#=> ** SALE **
#=> open
#=> ArgumentError: wrong number of arguments (given 1, expected 0)
#=> running at 1
#=> press running at 20
#=> press running at 50
#=> stopped: end of shift
#=> #<Class:Machine>
#=> Press
#=> NoMethodError: super: no superclass method 'oil' for an instance of Press
