# The strings from caller name the calling method and can be matched in a case.
class Ledger
  def deposit(amount) = audit(amount)
  def withdraw(amount) = audit(-amount)
  def deposit_many(*amounts) = amounts.each { |amount| audit(amount) }
  def self.open_account = new.send(:audit, 0)

  private

  def audit(amount)
    kind = case caller[0]
           when /block in .*deposit/ then "batch credit"
           when /deposit/ then "credit"
           when /withdraw/ then "debit"
           else "other"
           end
    puts "#{kind} #{amount} from #{caller.first}"
  end
end

ledger = Ledger.new
ledger.deposit(40)
ledger.withdraw(15)
ledger.deposit_many(1, 2)
Ledger.open_account
ledger.send(:audit, 9)

def inner
  p caller(0, 1), caller(1, 2), caller(1..1), caller(500)
  file, line = caller(1).first.split(":")[0, 2]
  p [file, line.to_i]
end

def outer = inner
outer

#=> credit 40 from caller_in_case.rb:3:in 'Ledger#deposit'
#=> debit -15 from caller_in_case.rb:4:in 'Ledger#withdraw'
#=> batch credit 1 from caller_in_case.rb:5:in 'block in Ledger#deposit_many'
#=> batch credit 2 from caller_in_case.rb:5:in 'block in Ledger#deposit_many'
#=> other 0 from caller_in_case.rb:6:in 'Ledger.open_account'
#=> other 9 from caller_in_case.rb:26:in '<main>'
#=> ["caller_in_case.rb:29:in 'Object#inner'"]
#=> ["caller_in_case.rb:34:in 'Object#outer'", "caller_in_case.rb:35:in '<main>'"]
#=> ["caller_in_case.rb:34:in 'Object#outer'"]
#=> nil
#=> ["caller_in_case.rb", 34]
