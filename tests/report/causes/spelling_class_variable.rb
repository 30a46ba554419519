class Ticket
  @@count = 0

  def self.issue = @@cuont + 1
end

Ticket.issue
