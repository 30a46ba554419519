# An error raised while rescuing another keeps the first as its cause, each with its own backtrace.
class Atlas
  class Unreadable < StandardError; end

  def initialize(pages)
    @pages = pages
    @scale = read_scale
  rescue KeyError => e
    raise Unreadable, "cannot open atlas: #{e.message}"
  end

  def read_scale = @pages.fetch(:scale)
end

def open_atlas = Atlas.new({ title: "Rivers" })

begin
  open_atlas
rescue => e
  puts "#{e.class}: #{e.message}", e.backtrace.first(4)
  puts "caused by #{e.cause.class}: #{e.cause.message}", e.cause.backtrace.first(3)
  p e.cause.cause, e.backtrace_locations.first.lineno
end

fresh = RuntimeError.new("torn page")
p fresh.backtrace

begin
  begin
    raise fresh
  rescue
    raise
  end
rescue => e
  p e.equal?(fresh), e.backtrace.first, e.cause
end

begin
  raise IOError, "smudged", ["index.map:4:in 'legend'", "index.map:1"]
rescue IOError => e
  puts e.full_message(highlight: false)
end

#=> Atlas::Unreadable: cannot open atlas: key not found: :scale
#=> backtrace_and_cause.rb:9:in 'Atlas#initialize'
#=> backtrace_and_cause.rb:15:in 'Class#new'
#=> backtrace_and_cause.rb:15:in 'Object#open_atlas'
#=> backtrace_and_cause.rb:18:in '<main>'
#=> caused by KeyError: key not found: :scale
#=> backtrace_and_cause.rb:12:in 'Hash#fetch'
#=> backtrace_and_cause.rb:12:in 'Atlas#read_scale'
#=> backtrace_and_cause.rb:7:in 'Atlas#initialize'
#=> nil
#=> 9
#=> nil
#=> true
#=> "backtrace_and_cause.rb:30:in '<main>'"
#=> nil
#=> index.map:4:in 'legend': smudged (IOError)
#=> 	from index.map:1
