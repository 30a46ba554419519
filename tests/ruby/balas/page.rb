# What the page of an error holds, what it hides, and its bounds.
require "json"
require "tempfile"

# From a file and in a thread, so that the page does not quote the lines of this test.
def run(code, **options)
  Tempfile.create(["shop", ".rb"]) do |file|
    File.write(file.path, code)
    Thread.new(file.path) { |path| failure_of(path) }.value.report(format: :html, **options)
  end
end

def failure_of(path)
  load path
rescue Exception => error
  error
end

def text_of(page) = page[/<main>.*/m].gsub(/<[^>]*>/, "").gsub("&quot;", '"')

page = run("prices = { coffee: 4 }\nsum = 3\nsum + prices[:cofee]")
p text_of(page).include?("Did you mean :coffee?") #=> true
p page.scan(%r{<dt>.*?</dd>}).last.gsub(/<[^>]*>/, " ").split #=> ["prices[:cofee]", "nil"]

# A value unfolds past what its line shows, up to a bound.
text = text_of(run("rows = Array.new(10**5) { |n| { id: -n } }; rows << rows; raise 'full'"))
p ["{id: -99}", "{id: -100}", "99901 more items"].map { |part| text.include?(part) }
#=> [true, false, true]
page = run("wide = [[[[0] * 99] * 99] * 99] * 99; wide.unshift(wide); raise 'wide'")
p page.size < 200_000 #=> true

# A secret that only unfolding reaches is hidden in the headline too.
page = run(<<~'RUBY')
  rows = [{ login: { password: "sesame".reverse } }] + Array.new(99) { [*1..9] }
  raise "refused #{rows.first[:login][:password]}"
RUBY
p page.include?("emases"), page.include?("refused [hidden]")
#=> false
#=> true

# So is a literal on a line that has not run, and what an `inspect` leaves out.
page = run(<<~'RUBY')
  vault = Class.new { def initialize = @code = 31_337 * 3; def inspect = "#<Vault>" }.new
  raise "early"
  settings = { api_key: "unrun-one", "password" => "unrun-two", colour: "amber" }
  private_key = <<~TEXT
    unrun-three
  TEXT
RUBY
p page.scan(/unrun-\w+|94011|amber/).uniq #=> ["amber"]

page = run("def down(n) = down(n + 1)\ndown(0)")
p page.match?(/\d+ frames of recursion through down/), page.scan('<details class="frame').size
#=> true
#=> 200

page = run("begin; JSON.load('{'); rescue => e; raise 'unreadable'; end")
p text_of(page).scan(/Caused by JSON::ParserError/).size #=> 2
p page.match?(/<details class="fold"><summary>\d+ frames? in json/) #=> true

p text_of(run("raise 'late'", context: { job: 6 * 7 })).include?("job 42") #=> true
p text_of(RuntimeError.new("never raised").report(format: :html)).strip #=> "RuntimeError never raised"
p JSON.parse(RuntimeError.new("data").report(format: :json))["message"] #=> "data"
[{ format: :pdf }, { context: {} }].each do |options|
  RuntimeError.new.report(**options)
rescue ArgumentError => error
  puts error.message
end
#=> unknown report format :pdf: choose :text, :html or :json
#=> context: must be a Hash, and needs format: :html
