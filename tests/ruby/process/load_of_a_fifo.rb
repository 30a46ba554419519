# Other threads go on while `load` waits for the writer of a FIFO.
require "timeout"
require "tmpdir"

Dir.mktmpdir do |folder|
  File.mkfifo(path = "#{folder}/slow.rb")
  writer = Thread.new do
    File.open(path, "w") do |fifo|
      fifo.sync = true
      fifo << "p :lo"
      sleep 0.05
      fifo << "aded"
    end
  end
  load path #=> :loaded
  writer.join
  p((Timeout.timeout(0.05) { load path } rescue $!.class)) #=> Timeout::Error
end
