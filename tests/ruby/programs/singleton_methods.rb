# def on one object cannot see surrounding locals, but define_singleton_method closes over them.
class Player
  attr_reader :part

  def initialize(part) = @part = part
  def tune = "#{part} tunes"
end

class Band
  def tempo = 96

  def enlist(players)
    leader = self
    players.each do |player|
      player.define_singleton_method(:tempo) { "#{part} follows #{leader.tempo}" }
      def player.leader_tempo = leader.tempo
    end
  end
end

horn, drum = Band.new.enlist([Player.new("horn"), Player.new("drum")])
puts horn.tempo, drum.tempo
p horn.singleton_methods.sort, Player.new("harp").respond_to?(:tempo)

[-> { horn.leader_tempo }, -> { horn.send(:define_method, :rest) {} }].each do |attempt|
  attempt.call
rescue NameError => e
  puts "#{e.class}: #{e.name}"
end

class << drum
  def tune = "#{super} loudly"
end
puts drum.tune, horn.tune

drum.freeze
p [drum.clone.frozen?, drum.dup.frozen?]
p [drum.clone.tune, drum.dup.tune]

begin
  5.define_singleton_method(:tempo) { 5 }
rescue TypeError => e
  puts "#{e.class}: #{e.message}"
end

#=> horn follows 96
#=> drum follows 96
#=> [:leader_tempo, :tempo]
#=> false
#=> NameError: leader
#=> NoMethodError: define_method
#=> drum tunes loudly
#=> horn tunes
#=> [true, false]
#=> ["drum tunes loudly", "drum tunes"]
#=> TypeError: can't define singleton
