class Account
  attr_accessor :balance

  def initialize = @balance = 10

  def deposit(amount)
    balance += amount
  end
end

Account.new.deposit(5)
