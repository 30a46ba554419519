# What is dumped comes back equal, with its sharing, classes and hooks.
def copy(object, **) = Marshal.load(Marshal.dump(object), **)

Size = Data.define(:width)
values = [2**64, 0.1, "é", :é, 1...3, /é/m, 3r / 4, 1 + 2i, Set[1], Size.new(2), { a: [1] },
          Time.at(1_000_000_000, 123_456_789, :nsec, in: "+02:00"), Time.utc(1066, 10, 14)]
p copy(values) == values #=> true
p copy(values[-2]) #=> 2001-09-09 03:46:40.123456789 +0200

ring = [+"shared"]
ring << ring[0] << ring
p copy(ring).then { [it[0].equal?(it[1]), it[2].equal?(it)] } #=> [true, true]

class Names < Array
  attr_accessor :owner
end
p copy(Names["a"].tap { it.owner = :me }).then { [it.class, it, it.owner] } #=> [Names, ["a"], :me]

class Session
  attr_reader :user

  def marshal_dump = "ann"
  def marshal_load(user) = @user = user.upcase
end
p copy(Session.new).user #=> "ANN"

class Token
  def _dump(_) = "secret"
  def self._load(text) = text.reverse
end
p copy(Token.new) #=> "terces"

error = (Integer("x") rescue $!)
p copy(error).then { [it, it.backtrace == error.backtrace] }
#=> [#<ArgumentError: invalid value for Integer(): "x">, true]
p copy([+"a", [1]], freeze: true).map(&:frozen?) #=> [true, true]
p Marshal.load(Marshal.dump([1, 2]), ->(item) { Integer === item ? item * 10 : item }) #=> [10, 20]

p((copy(proc {}) rescue $!)) #=> #<TypeError: no _dump_data is defined for class Proc>
p((copy(Hash.new {}) rescue $!)) #=> #<TypeError: can't dump hash with default proc>
p((copy(Object.new.tap { |object| def object.own = 1 }) rescue $!))
#=> #<TypeError: singleton can't be dumped>
p((Marshal.dump([[1]], 2) rescue $!)) #=> #<ArgumentError: exceed depth limit>
p((Marshal.load("\x04\bo:\tLost\x00") rescue $!)) #=> #<ArgumentError: undefined class/module Lost>
p((Marshal.load("\x04\b[\x02\xFF\x7F") rescue $!)) #=> #<ArgumentError: marshal data too short>
p((Marshal.load("\x04\b@\x06") rescue $!)) #=> #<ArgumentError: dump format error (unlinked)>
