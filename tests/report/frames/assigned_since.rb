def pay(amount)
  balance = 5 - amount
  state = :open
  begin
    raise "overdrawn" if balance < 0
  rescue
    state = :failed
    raise
  end
ensure
  balance = state = 0
end

level = 1
[9].each do |amount|
  pay(amount)
ensure
  level -= 1
end
