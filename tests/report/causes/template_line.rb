require "erb"
page = ERB.new("<ul>\n  <li><%= user.size %> <%= user.szie %></li>\n</ul>\n")
page.result_with_hash(user: "ann")
