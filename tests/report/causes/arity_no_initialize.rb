class Note
  def intialize(text) = @text = text
end

Note.new("milk")
