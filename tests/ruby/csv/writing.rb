# A field is quoted only when it has to be, unless the options say otherwise.
require "csv"

p [nil, "", 1, "a,b", %(say "hi")].to_csv #=> ",\"\",1,\"a,b\",\"say \"\"hi\"\"\"\n"
p CSV.generate_line([1, nil], force_quotes: true, col_sep: "\t", row_sep: "\r\n") #=> "\"1\"\t\"\"\r\n"
p CSV.generate(headers: %w[a b], write_headers: true) { |csv| csv << { "b" => 2 } << [3, 4] }
#=> "a,b\n,2\n3,4\n"
