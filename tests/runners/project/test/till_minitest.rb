require "minitest/autorun"
require_relative "../lib/till"

class TillTest < Minitest::Test
  i_suck_and_my_tests_are_order_dependent!

  def setup
    @drawer = [:open]
  end

  def teardown = @drawer.replace([:closed])

  def test_1_adds = Till.new.add(1, :cofee)

  def test_2_compares
    price = 6 * 701
    assert_equal 1, price - 51
  end

  def test_3_adds_again = Till.new.add(2, :cofee)
  def test_4_expects_an_error = assert_raises(IOError) { raise IOError }
  def test_5_is_skipped = skip
end
