# options: --trace=json
def share(total, people)
  tip = total / 10
  (total + tip) / people
end

share(90, 0)
