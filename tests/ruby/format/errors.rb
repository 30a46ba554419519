# Templates and arguments that format refuses.
[["%d"], ["%y", 1], ["%"], ["%1$s %s", 1], ["%s %<a>s", 1], ["%<a>s", 1], ["%<a>s", {}], ["%<a", {}], ["%5-d", 1],
 ["%.1.1f", 1], ["%d", "x"], ["%f", nil], ["%c", -1], ["%99999999999d", 1]].each do |arguments|
  p((format(*arguments) rescue $!))
end
#=> #<ArgumentError: too few arguments>
#=> #<ArgumentError: malformed format string - %y>
#=> #<ArgumentError: incomplete format specifier; use %% (double %) instead>
#=> #<ArgumentError: unnumbered(1) mixed with numbered>
#=> #<ArgumentError: named<a> after unnumbered(1)>
#=> #<ArgumentError: one hash required>
#=> #<KeyError: key<a> not found>
#=> #<ArgumentError: malformed name - unmatched parenthesis>
#=> #<ArgumentError: flag after width>
#=> #<ArgumentError: precision given twice>
#=> #<ArgumentError: invalid value for Integer(): "x">
#=> #<TypeError: can't convert nil into Float>
#=> #<ArgumentError: invalid character>
#=> #<ArgumentError: width too big>
