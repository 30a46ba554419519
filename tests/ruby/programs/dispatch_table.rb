# A hash of procs and a table of method names both drive a command menu.
class Jukebox
  SHORTCUTS = { "n" => :skip, "s" => :stop }.freeze

  def initialize
    @queue = %w[waltz polka tango]
    @menu = {
      "Show queue" => Proc.new { @queue.join(" > ") },
      "Reverse" => proc { @queue.reverse!.first },
      "Count" => -> { @queue.size }
    }
  end

  def show
    @menu.each_with_index { |(title, _action), i| puts "#{i + 1}) #{title}" }
  end

  def choose(number)
    @menu.fetch(@menu.keys[number - 1]) { return "no entry #{number}" }.call
  end

  def press(key) = send("on_#{SHORTCUTS[key] || :unknown}")

  private

  def on_skip = "skipped #{@queue.shift}"
  def on_stop = :stopped
  def on_unknown = "no such key"
end

box = Jukebox.new
box.show
[1, 2, 1, 3, 9].each { |number| p box.choose(number) }

keys = %w[n x n s n]
outcome = nil
until outcome == :stopped
  outcome = box.press(keys.shift)
  p outcome
end
p keys

begin
  Jukebox::SHORTCUTS["p"] = :pause
rescue FrozenError => e
  puts "#{e.class}: #{e.message}"
end

#=> 1) Show queue
#=> 2) Reverse
#=> 3) Count
#=> "waltz > polka > tango"
#=> "tango"
#=> "tango > polka > waltz"
#=> 3
#=> "no entry 9"
#=> "skipped tango"
#=> "no such key"
#=> "skipped polka"
#=> :stopped
#=> ["n"]
#=> FrozenError: can't modify frozen Hash: {"n" => :skip, "s" => :stop}
