# Run `balas fare_test.rb` here, then open coverage/index.html: no test tries a pensioner's fare.
require "simplecov"
SimpleCov.start do
  enable_coverage :branch
end

require "minitest/autorun"
require_relative "fare"

class FareTest < Minitest::Test
  def test_infant = assert_equal(0, Fare.at(3))
  def test_adult = assert_equal(2, Fare.at(30))
end
