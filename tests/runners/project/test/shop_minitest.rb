require "minitest/autorun"
require_relative "../shop"

class ShopTest < Minitest::Test
  def status_of(item) = Rack::MockRequest.new(Shop).get("/add?item=#{item}").status

  def test_expects_an_error = assert_equal(500, status_of("cake"))
  def test_does_not = assert_equal(200, status_of("cofee"))
end
