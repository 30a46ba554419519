# Templates run their code, trim newlines by mode and keep their line numbers.
require "erb"

p ERB.new("<% 2.times do |n| %><%= n %>,<% end %><%# no %><%% é").result #=> "0,1,<% é"
template = "<% if true %>\n  <%= 1 %>\n<% end %>\n"
p [nil, ">", "<>"].map { |mode| ERB.new(template, trim_mode: mode).result } #=> ["\n  1\n\n", "  1", "  1\n"]
p ERB.new("  <%- x = 1 -%>\n<%= x -%>\n!", trim_mode: "-").result #=> "1!"
p ERB.new("% x = 2\n%% <%= x %>\n", trim_mode: "%").result #=> "% 2\n"
name = "kept"
p [ERB.new("<%= name %>").result_with_hash(name: "given"), name] #=> ["given", "kept"]
p ERB.new("a\nb\n<%= __LINE__ %> <%= __FILE__ %>").result #=> "a\nb\n3 (erb)"
page = ERB.new("<%= word * 2 %><%= __LINE__ %>").def_class(Object, "render(word)")
p page.new.render("ab") #=> "abab1"
puts ERB::Util.h("<a href='x'>&\""), ERB::Util.u("a b/é~")
#=> &lt;a href=&#39;x&#39;&gt;&amp;&quot;
#=> a%20b%2F%C3%A9~

# Outside a tag, `-%>` is text.
p ERB.new("a -%>\n<%= 1 -%>\nb", trim_mode: "-").result #=> "a -%>\n1b"
