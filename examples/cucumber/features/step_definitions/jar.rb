# Run `balas --backtrace-args -S cucumber` in examples/cucumber. The last scenario fails, and its
# backtrace shows the arguments that led there.
def left_over(sweets, children) = sweets % children

Given(/^a jar of (\d+) sweets$/) { |count| @sweets = count.to_i }
When(/^I take (\d+)$/) { |count| @sweets -= count.to_i }
When(/^I share them among (\d+) children$/) { |count| @sweets = left_over(@sweets, count.to_i) }
Then(/^(\d+) are left$/) { |count| expect(@sweets).to eq count.to_i }
