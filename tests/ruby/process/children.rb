# Running other programs, and what $? says of them.
p [`echo one | tr a-z A-Z`, $?.success?] #=> ["ONE\n", true]
p [system("exit 3"), $?.exitstatus] #=> [false, 3]
p [system("no-such-program-here"), $?.exitstatus] #=> [nil, 127]
p((system("false", exception: true) rescue $!)) #=> #<RuntimeError: Command failed with exit 1: false>
p((spawn("no-such-program-here") rescue $!))
#=> #<Errno::ENOENT: No such file or directory - no-such-program-here>
print "before "
system({"WORD" => "child"}, "sh", "-c", "echo $WORD >&2", err: :out) #=> before child
sorted = IO.popen(["sort"], "r+") do |io|
  io.puts "b", "a"
  io.close_write
  io.read
end
p sorted #=> "a\nb\n"
p IO.popen("pwd; echo oops >&2", chdir: "/", err: %i[child out], &:read) #=> "/\noops\n"

child = spawn("sleep", "30")
Process.kill(:TERM, child)
p Process.wait2(child).last.termsig #=> 15
Process.wait(fork { exit 7 })
p $?.exitstatus #=> 7
