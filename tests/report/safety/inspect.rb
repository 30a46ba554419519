class Stubborn
  def inspect
    loop { }
  rescue Exception
    retry
  ensure
    loop { }
  end
end

class Sleepy; def inspect = sleep; end
class Leaver; def inspect = exit(3); end
class Quitter; def inspect = exit!(3); end
class Wrong; def inspect = 42; end

def show(a, b, c, d, e) = raise("no")

show(Stubborn.new, Sleepy.new, Leaver.new, Quitter.new, Wrong.new)
