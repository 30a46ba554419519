# Converters see empty fields, and text keeps its encoding.
require "csv"

p CSV.parse_line("a,,c", converters: ->(field) { field || "n/a" }) #=> ["a", "n/a", "c"]
p CSV.parse_line("1,,2020-01-02x", converters: :all) #=> [1, nil, "2020-01-02x"]
p CSV.parse("a,,c\n1,2,3", headers: true, header_converters: :symbol).headers #=> [:a, nil, :c]
row = CSV.parse_line("é,\"b,c\"".encode("UTF-16BE"))
p row.map { [_1.encoding.name, _1.encode("UTF-8").size] } #=> [["UTF-16BE", 1], ["UTF-16BE", 3]]
p row.to_csv.encoding.name #=> "UTF-16BE"
p CSV.generate { _1 << ["é".encode("ISO-8859-1")] }.encoding.name #=> "ISO-8859-1"
