# The English names follow the globals that they stand for.
require "English"

"one two three" =~ /(t)(wo)/
p [$PREMATCH, $MATCH, $POSTMATCH, $LAST_PAREN_MATCH, $LAST_MATCH_INFO[1]]
#=> ["one ", "two", " three", "wo", "t"]
p((raise "boom" rescue $ERROR_INFO)) #=> #<RuntimeError: boom>
p [$PID == $$, $RS] #=> [true, "\n"]
