# Run: balas examples/minitest/duration_test.rb
# One test fails, and its report shows which unit was unknown.
require "minitest/autorun"

module Duration
  SECONDS = { "s" => 1, "m" => 60, "h" => 3600 }.freeze

  def self.parse(text) = text.scan(/(\d+)(\w)/).sum { |count, unit| seconds(count.to_i, unit) }

  def self.seconds(count, unit)
    SECONDS[unit] * count
  end
end

class DurationTest < Minitest::Test
  def test_hours_and_minutes
    assert_equal 5400, Duration.parse("1h 30m")
  end

  def test_days
    assert_equal 176_400, Duration.parse("1h 2d")
  end
end
