# fstat needs no spare descriptor.
file = File.open(File::NULL)
Process.setrlimit(:NOFILE, 32)
held = []
begin
  loop { held << File.open(File::NULL) }
rescue Errno::EMFILE
  p file.size, file.stat.chardev?
end
#=> 0
#=> true
