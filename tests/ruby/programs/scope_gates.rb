# def, class and module hide outer locals; blocks keep them and can declare their own.
oven = 220

def preheat = oven

begin
  preheat
rescue NameError => e
  puts "#{e.class}: #{e.message}"
end

class Bakery
  p defined?(oven)
end

Stall = Class.new do
  define_method(:heat) { oven }
end
oven += 10
p Stall.new.heat

loaves = 0
[4, 6].each { |batch| loaves += batch; crumbs = batch }
p loaves, defined?(crumbs)

tray = :outer
flour = :outer
2.times do |tray; flour|
  p [tray, flour]
  flour = tray * 50
end
p [tray, flour]

1.upto(2) do |n|
  1.upto(3) { |n| print n, " " }
  puts "on shelf #{n}"
end

until loaves.zero?
  last_sold = loaves
  loaves -= 5
end
p last_sold

#=> NameError: undefined local variable or method 'oven' for main
#=> nil
#=> 230
#=> 10
#=> nil
#=> [0, nil]
#=> [1, nil]
#=> [:outer, :outer]
#=> 1 2 3 on shelf 1
#=> 1 2 3 on shelf 2
#=> 5
