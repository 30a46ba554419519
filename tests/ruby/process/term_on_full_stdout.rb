# A program that waits on a full stdout pipe must still run its TERM handler.
require "rbconfig"
code = 'trap("TERM") { raise "stop" }
begin
  loop { puts "x" * 100; warn "progress" }
rescue RuntimeError
  File.write(ARGV[0], "handled")
  exit!
end'
require "tmpdir"
Dir.mktmpdir do |folder|
  reader, writer = IO.pipe
  child = spawn(RbConfig.ruby, "-e", code, "#{folder}/note", out: writer, err: File::NULL)
  sleep 0.5
  Process.kill(:TERM, child)
  sleep 1
  puts File.exist?("#{folder}/note") ? "handled" : "ignored"
  Process.kill(:KILL, child)
  Process.wait(child)
end
#=> handled
