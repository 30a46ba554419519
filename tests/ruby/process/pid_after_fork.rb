# A forked child has an id of its own, even if the parent has asked for one before.
parent = Process.pid
reader, writer = IO.pipe
child = fork do
  writer.print Process.pid
  exit!
end
Process.wait(child)
writer.close
p [reader.read.to_i == child, Process.pid == parent] #=> [true, true]
