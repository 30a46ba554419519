require "erb"
page = ERB.new("<% name = user[:nmae] %>\n<h1><%= name.upcase %></h1>\n")
page.result_with_hash(user: {name: "ann"})
