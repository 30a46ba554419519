require_relative "../lib/till"

RSpec.describe Till do
  subject(:till) { Till.new }
  let(:rate) { 17 * 3 }
  let(:unused) { warn "an unused let " + "was run" }
  before { @drawer = [:open] }
  before { allow(File).to receive(:size).and_return(77) }
  after { @drawer.replace([:closed]) }

  it("adds") { till.add(1, :cofee) }

  it "compares" do
    price = 6 * 701
    expect(price - rate).to eq(1)
  end

  it("adds again") { till.add(2, :cofee) }
  it("expects an error") { expect { raise IOError }.to raise_error(IOError) }
  it("is skipped") { skip }

  it "is pending" do
    pending
    raise EOFError
  end
end
