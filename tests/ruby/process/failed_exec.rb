trap("PIPE") { puts "trapped" }
begin
  exec("no-such-program-here")
rescue Errno::ENOENT
  Process.kill(:PIPE, $$)
  sleep 0.1
end
puts "done"
#=> trapped
#=> done
