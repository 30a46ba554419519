require_relative "../shop"

RSpec.describe Shop do
  def status_of(item) = Rack::MockRequest.new(Shop).get("/add?item=#{item}").status

  it("expects an error") { expect(status_of("cake")).to eq(500) }
  it("does not") { expect(status_of("cofee")).to eq(200) }
end
