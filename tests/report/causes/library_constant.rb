class Diary
  def today = Date.today
end

Diary.new.today
