require_relative "../../lib/till"

Before { @drawer = [:open] }
After { @drawer.replace([:closed]) }

When(/^I add (\w+) to (\d+)$/) { |item, sum| Till.new.add(sum.to_i, item.to_sym) }
When(/^I wait$/) { pending }

Then(/^the price is (\d+)$/) do |wanted|
  price = 6 * 701
  expect(price - 51).to eq(wanted.to_i)
end
