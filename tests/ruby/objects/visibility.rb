# Private and protected methods, and visibility changed in a subclass.
class Account
  def initialize(balance) = @balance = balance
  def richer_than?(other) = balance > other.balance
  def audit = self.secret

  protected

  attr_reader :balance

  private

  def secret = :kept
end

class Open < Account
  public :secret
end

p Account.new(2).richer_than?(Account.new(1)) #=> true
p((Account.new(1).balance rescue $!))
#=> #<NoMethodError: protected method 'balance' called for an instance of Account>
p((Account.new(1).secret rescue $!))
#=> #<NoMethodError: private method 'secret' called for an instance of Account>
p [Account.new(1).audit, Open.new(1).secret] #=> [:kept, :kept]
class Account
  private def secret = :changed
end
p Open.new(1).secret #=> :changed

module Tools
  module_function

  def double(n) = n * 2
end
p [Tools.double(2), Tools.private_instance_methods] #=> [4, [:double]]
module Copies
  module_function

  define_method(:twice, Tools.instance_method(:double))
end
p [Copies.twice(3), Copies.private_instance_methods] #=> [6, [:twice]]
p [Account.instance_methods(false).sort, Account.private_instance_methods(false).sort]
#=> [[:audit, :balance, :richer_than?], [:initialize, :secret]]
