# While a report waits for room on stderr, other threads go on. Here one of them is the reader.
require "balas/failures"
require "io/nonblock"

reader, writer = IO.pipe
original = STDERR.dup
STDERR.reopen(writer)
nil until writer.write_nonblock("." * 4096, exception: false) == :wait_writable
writer.nonblock = false
reading = Thread.new do
  sleep 0.05
  reader.each_line.find { |line| line.start_with?("ZeroDivisionError") }
end
begin
  1 / 0
rescue ZeroDivisionError => error
  Balas::Failures.report(error, title: "division")
end
puts reading.value #=> ZeroDivisionError: divided by 0
STDERR.reopen(original)
