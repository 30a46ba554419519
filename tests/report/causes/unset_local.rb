def label(count)
  text = "many" if count > 1
  text.upcase
end
label(1)
