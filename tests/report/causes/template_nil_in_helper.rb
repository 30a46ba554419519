require "erb"
def heading(text) = text.upcase
user = {name: "ann"}
ERB.new("<h1>\n  <%= heading(user[:nmae]) %>\n</h1>\n").result(binding)
