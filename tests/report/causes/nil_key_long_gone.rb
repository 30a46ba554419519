class Mailer
  def initialize(settings) = @host = settings[:smtp_hots]
  def domain = @host.downcase
end
def build = Mailer.new({ smtp_host: "MX.test" })

[build].each(&:domain)
