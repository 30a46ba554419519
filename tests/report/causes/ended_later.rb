def ask(question)
  $stdin.gets
end

answer = ask("Name?")
puts answer.strip
