class Mail
  def initialize(to:, subject:, body: "") = nil
end

Mail.new(to: "bo@example.com")
