# What unquoted text means, and which strings therefore need quotes.
require "yaml"

p YAML.load("[nULL, yEs, y, 0b1_0, 0_7, 08, 1__0, 1_, 0x_f, 99999999999999999999]")
#=> [nil, true, "y", 2, 7, "08", "1__0", "1_", 15, 99999999999999999999]
p YAML.load("[1., .5, 1.5e3, 1.5e+3, 1_0.5, -.INF, ., 1:30, -1:30:10, 1:30.5, 1:60]")
#=> [1.0, 0.5, "1.5e3", 1500.0, 10.5, -Infinity, ".", 5400, -1790, 5430.0, "1:60"]
p YAML.load("- 1,000\n- :a\n- :'a b'") #=> [1000, :a, :"a b"]
p YAML.load("1,000", strict_integer: true) #=> "1,000"
p YAML.unsafe_load("[2020-1-2, 2020-02-31, 2020-02-32]").map(&:class) #=> [Date, String, String]
p YAML.unsafe_load("2020-01-02 03:04:05.25 -0530").inspect #=> "2020-01-02 03:04:05.25 -0530"
p %w[Y 089 1,2 2020-01-02 2020-02-31 _a .a -"a].to_yaml
#=> "---\n- \"Y\"\n- '089'\n- '1,2'\n- '2020-01-02'\n- 2020-02-31\n- _a\n- \".a\"\n- -\"a\n"
p ["\u{1F600} word " * 7].to_yaml
#=> "---\n- \"\\U0001F600 word \\U0001F600 word \\U0001F600 word \\U0001F600 word \\U0001F600 word\n  \\U0001F600 word \\U0001F600 word \"\n"
