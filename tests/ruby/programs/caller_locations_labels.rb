# caller_locations gives the label, base label, line and path of each frame.
def whence
  place = caller_locations.first
  puts "#{place.label} | #{place.base_label} | #{File.basename(place.path)}:#{place.lineno}"
  self
end
public :whence

module Post
  whence

  class Office
    whence

    def self.open = whence
    def stamp = whence
    def sort = [1].each { [2].each { whence } }
    define_method(:weigh) { whence }
  end
end

whence
Post::Office.open
Post::Office.new.stamp.whence
Post::Office.new.sort
Post::Office.new.weigh
-> { whence }.call

def deep = caller_locations(0, 3)
def middle = deep
frames = middle
p frames.map(&:lineno), frames.map(&:to_s), frames.first.class

#=> <module:Post> | <module:Post> | caller_locations_labels.rb:10
#=> <class:Office> | <class:Office> | caller_locations_labels.rb:13
#=> <main> | <main> | caller_locations_labels.rb:22
#=> Post::Office.open | open | caller_locations_labels.rb:15
#=> Post::Office#stamp | stamp | caller_locations_labels.rb:16
#=> <main> | <main> | caller_locations_labels.rb:24
#=> block (2 levels) in Post::Office#sort | sort | caller_locations_labels.rb:17
#=> block in <class:Office> | <class:Office> | caller_locations_labels.rb:18
#=> block in <main> | <main> | caller_locations_labels.rb:27
#=> [29, 30, 31]
#=> ["caller_locations_labels.rb:29:in 'Object#deep'", "caller_locations_labels.rb:30:in 'Object#middle'", "caller_locations_labels.rb:31:in '<main>'"]
#=> Thread::Backtrace::Location
