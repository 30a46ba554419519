RSpec.describe "rarer failures" do
  let(:password) { "hunter" + "2000" }

  it "aggregates", :aggregate_failures do
    step = 11 * 11
    expect(step).to eq(1)
    step = 12 * 12
    expect(step).to eq(2)
  end

  it "is never called" do
    @rings = 13 * 13
    expect(double("bell")).to receive(:ring)
  end

  it("has a secret") { expect(password.size).to eq(0) }

  it("raises another error") { expect { [15 * 15].lenght }.to raise_error(IOError) }

  describe "a hook" do
    after { [14 * 14].frist }
    it("fails afterwards") {}
  end
end
