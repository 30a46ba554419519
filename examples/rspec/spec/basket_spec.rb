# In examples/rspec, run: balas -S rspec
# The failure then shows which fruit had no price.
RSpec.describe Basket do
  it "prices by weight" do
    expect(subject.total("apple" => 500, "plum" => 200)).to eq(240)
  end

  it "prices every fruit that we sell" do
    expect(subject.total("apple" => 500, "pear" => 170)).to eq(218)
  end
end
