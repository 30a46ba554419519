settings = { retries: nil }
puts "a rather long introduction that goes on and on, well past the edge: #{10 * 3 + settings[:retries]} and more"
