# With headers, rows and tables are reached by name.
require "csv"

table = CSV.parse("Full Name,Age\nAda,36\nBo\n", headers: true, header_converters: :symbol, converters: :integer)
p table[0], table[:age], table.headers
#=> #<CSV::Row full_name:"Ada" age:36>
#=> [36, nil]
#=> [:full_name, :age]
table[:admin] = [true, false]
table.delete(:age)
p table.to_csv #=> "full_name,admin\nAda,true\nBo,false\n"
p((table[0].fetch(:age) rescue $!)) #=> #<KeyError: key not found: age>
