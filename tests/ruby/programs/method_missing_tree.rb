# method_missing builds nested settings on demand and const_missing supplies unknown constants.
class Knobs
  def initialize = @values = {}

  def method_missing(name, *args)
    key = name.to_s
    return super if key.end_with?("!")
    return @values[key.chomp("=").to_sym] = args.first if key.end_with?("=")
    return @values.key?(key.chop.to_sym) if key.end_with?("?")

    @values[name] ||= Knobs.new
  end

  def respond_to_missing?(name, include_private = false) = @values.key?(name) || super

  def to_h = @values.transform_values { |value| value.is_a?(Knobs) ? value.to_h : value }

  def self.const_missing(name)
    name.start_with?("PRESET_") ? const_set(name, name.to_s.delete_prefix("PRESET_").downcase) : super
  end
end

amp = Knobs.new
amp.tone.bass.level = 7
amp.tone.treble = 3
amp.volume = 9
amp.volume += 2
p amp.to_h
p amp.tone?, amp.reverb?
p amp.respond_to?(:volume), amp.respond_to?(:reverb), amp.method(:volume).call
p amp.instance_variable_get(:@volume)
p Knobs::PRESET_JAZZ, Knobs.constants

[-> { amp.reset! }, -> { Knobs::LOUD }].each do |attempt|
  attempt.call
rescue NameError => e
  puts "#{e.class}: #{e.message}"
end

#=> {tone: {bass: {level: 7}, treble: 3}, volume: 11}
#=> true
#=> false
#=> true
#=> false
#=> 11
#=> nil
#=> "jazz"
#=> [:PRESET_JAZZ]
#=> NoMethodError: undefined method 'reset!' for an instance of Knobs
#=> NameError: uninitialized constant Knobs::LOUD
