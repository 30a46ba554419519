# Every builtin, called with awkward receivers and arguments, ends in a result or a Ruby exception.
# Those that touch files, processes or signals, or that wait, are left out. SEED and ROUNDS widen the search.
random = Random.new(Integer(ENV.fetch("SEED", 1)))
rounds = Integer(ENV.fetch("ROUNDS", 12))
$VERBOSE = nil

# Converts to anything, and empties the receiver of the call as it does so.
class Saboteur
  class << self
    attr_accessor :victim

    def strike = (victim.clear if [String, Array, Hash].include?(victim.class) && !victim.frozen?)
  end

  { to_int: 2, to_str: "s", to_ary: [1], to_hash: { a: 1 }, "<=>": 1, "==": false, hash: 1 }.each do |name, value|
    define_method(name) { |*| value.tap { Saboteur.strike } }
  end
end

Pair = Struct.new(:left, :right)
Point = Data.define(:x)
INTEGERS = [0, 1, -1, 2, 7, -3, 36, 255, 0x110000, -2**31, 2**62 - 1, -2**62, 2**63 - 1, -2**63, 2**64, -2**100].freeze
FLOATS = [0.0, -0.0, 0.5, -2.5, 1e308, 5e-324, Float::INFINITY, -Float::INFINITY, Float::NAN].freeze
MAKERS = {
  Integer => INTEGERS.map { |number| -> { number } },
  Float => FLOATS.map { |number| -> { number } },
  String => [
    -> { +"" }, -> { +"a-z" }, -> { "héllo wörld\n" * 3 }, -> { +"\xff\xe3\x81" }, -> { "\x80\0".b },
    -> { "%s %*d".freeze },
    -> { "é".encode("UTF-16LE") }, -> { "a".dup.force_encoding("UTF-16BE") }, -> { +"-12.5e3" }, -> { +"\\k<x>\\1" },
  ],
  Symbol => [-> { :a }, -> { :"" }, -> { :+ }, -> { :@é }, -> { :X }],
  Array => [
    -> { [] }, -> { [3, 1, 2] * 5 }, -> { [nil, "a", [1, [2]]] }, -> { [].tap { it << it } }, -> { [[1, 2]].freeze },
  ],
  Hash => [-> { {} }, -> { { a: 1, "b" => [2] } }, -> { {}.tap { it[:me] = it } }, -> { Hash.new { _1.clear } }],
  Range => [-> { 1..3 }, -> { 3...-2 }, -> { "a".."e" }, -> { ..2 }, -> { 0.5..2.5 }, -> { 2**64..2**64 + 1 }],
  Regexp => [-> { // }, -> { /(?<x>.)|\b/ }, -> { /\xff/n }],
  MatchData => [-> { "héllo".match(/(é)(x)?(?#)/) }],
  Rational => [-> { Rational(-7, 2) }],
  Complex => [-> { Complex(1, -0.5) }],
  Time => [-> { Time.utc(2020, 2, 29) }, -> { Time.at(-2**40, in: "+05:30") }],
  Struct => [-> { Pair.new(1, "a") }, -> { Pair.allocate }],
  Data => [-> { Point.new(1) }],
  Set => [-> { Set[1, "a"] }],
  Proc => [-> { proc { |*all| all } }, -> { :size.to_proc }, -> { 1.method(:+).to_proc }],
  Method => [-> { "a".method(:center) }],
  Enumerator => [-> { [1, 2].each }, -> { [1, 2].lazy }, -> { 1.step(5, 2) }, -> { Enumerator.allocate }],
  Exception => [-> { KeyError.new("a") }, -> { Errno::ENOENT.allocate }],
  Random => [-> { Random.new(3) }],
  Module => [-> { Class.new }, -> { Module.new }, -> { Object.new.singleton_class }],
  Object => [
    -> {}, -> { true }, -> { Object.new }, -> { Saboteur.new }, -> { Encoding::UTF_16LE }, -> { BasicObject.new },
  ],
}.freeze
ANY = MAKERS.values.flatten
LEFT_OUT = %i[display instance_eval class_eval module_eval autoload send __send__ public_send].freeze

def attempt(receiver, name, arguments, with_block)
  Saboteur.victim = receiver
  calls = 0
  catch(:enough) do
    block = proc do |first|
      throw :enough if (calls += 1) > 20
      Saboteur.strike if calls == 2
      first
    end
    receiver.__send__(name, *arguments, &(block if with_block))
  end
  :result
rescue StandardError, NoMemoryError, SystemStackError, ScriptError
  :exception
end

receivers = MAKERS.values.map { |makers| [makers, makers.first.call.public_methods] }
holders = [*MAKERS.keys - [Module], Math, Marshal, Encoding]
receivers += holders.map { |holder| [[-> { holder }], holder.singleton_methods] }
outcomes = Hash.new(0)
receivers.each do |makers, names|
  (names.sort - LEFT_OUT).product([*1..rounds]) do |name, _|
    arguments = Array.new(random.rand(4)) { ANY.sample(random:) }
    receiver = makers.sample(random:)
    $stderr.puts "#{name} #{[receiver, *arguments].map { ANY.index(it) }}" if ENV["SHOW_CALLS"]
    outcomes[attempt(receiver.call, name, arguments.map(&:call), random.rand(2).zero?)] += 1
  end
end
p outcomes.values.all? { it > rounds * 300 } #=> true
