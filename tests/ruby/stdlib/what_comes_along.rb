# Programs lean on the libraries that another one loads.
require "yaml"
p Time.utc(2020, 1, 2).to_date.to_s #=> "2020-01-02"
require "erb"
p CGI.escape_html("<"), StringScanner.new("a").getch
#=> "&lt;"
#=> "a"
require "tmpdir"
p Etc.class #=> Module
require "uri/mailto"
p "a@b.org".match?(URI::MailTo::EMAIL_REGEXP) #=> true
