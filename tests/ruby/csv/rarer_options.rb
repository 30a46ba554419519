require "csv"

p CSV::TSV.parse("a\tb\n") #=> [["a", "b"]]
p CSV.parse("a,b,c\n1,2,3\n", headers: true).values_at("b".."c") #=> [["2", "3"]]
p CSV.foreach(StringIO.new("\uFEFFa,b\n")).to_a #=> [["a", "b"]]

output = +""
CSV.filter("a,b\n1,2\n", output, headers: true, out_write_headers: true) { |row| row[0] += row.class.name }
p output #=> "aArray,b\n1CSV::Row,2\n"
