# The calendar behind daily, weekly and monthly rotation.
class Logger
  module Period
    module_function

    def next_rotate_time(now, period)
      case period.to_s
      when "now", "everytime" then now
      when "daily" then midnight(now, 1)
      when "weekly" then midnight(now, 7 - now.wday)
      when "monthly" then Time.local(now.year + now.month / 12, now.month % 12 + 1)
      else
        raise ArgumentError,
              "invalid :shift_age #{period.inspect}, should be daily, weekly, monthly, or everytime"
      end
    end

    def previous_period_end(now, period)
      days_back = { "daily" => 0, "weekly" => now.wday, "monthly" => now.day - 1 }[period.to_s]
      days_back ? midnight(now, -days_back) - 1 : next_rotate_time(now, period)
    end

    # Counting from noon keeps the date right across a change of daylight saving time.
    def midnight(now, days_ahead)
      day = Time.local(now.year, now.month, now.day, 12) + days_ahead * 86_400
      Time.local(day.year, day.month, day.day)
    end
  end
end
