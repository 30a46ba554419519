# Ordinary Ruby: counts the words of a text and prints the commonest.
text = <<~VERSE
  The rain it raineth on the just
  And also on the unjust fella
VERSE

counts = text.downcase.scan(/[a-z]+/).tally
counts.max_by(2) { |_, count| count }.each do |word, count|
  puts format("%-4s %s", word, "*" * count)
end
#=> the  ***
#=> on   **
