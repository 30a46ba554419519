# The three dialects of Base64 differ in line breaks, alphabet and padding.
require "base64"

p Base64.encode64("a" * 46) #=> "YWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFh\nYQ==\n"
p Base64.decode64("aGk=\n") #=> "hi"
p Base64.strict_encode64("\xfb\xff") #=> "+/8="
p Base64.urlsafe_encode64("\xfb\xff", padding: false) #=> "-_8"
p Base64.urlsafe_decode64("-_8").bytes #=> [251, 255]
p((Base64.strict_decode64("aGk") rescue $!)) #=> #<ArgumentError: invalid base64>
