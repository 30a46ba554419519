# Rarer calls into the smaller libraries.
%w[digest etc fileutils io/wait logger/formatter monitor ostruct stringio
   tmpdir].each { |name| require name }

p Digest::RMD160.hexdigest("abc") #=> "8eb208f7e05d987a9b044a8e98c6b087f15a0bfc"
p [Digest::RMD160.new.block_length, Digest::SHA384.new.block_length] #=> [64, 128]
begin
  Digest::SHA1024
rescue LoadError => error
  p error.message #=> "library not found for class Digest::SHA1024 -- digest/sha1024"
end

p Etc.confstr(Etc::CS_PATH).include?("/bin") #=> true
IO.pipe do |reader, writer|
  p writer.pathconf(Etc::PC_PIPE_BUF) >= 512 #=> true
  writer.syswrite("abc")
  p [reader.nread, !reader.ready?] #=> [3, false]
end

monitor = Monitor.new
Thread.new { 2.times { monitor.enter } }.join
monitor.synchronize { monitor.synchronize {} }
p monitor.mon_locked? #=> false

p StringIO.new("a\nb".encode("UTF-16LE")).gets.bytes #=> [97, 0, 10, 0]
p StringIO.new("\uFEFFa".encode("UTF-16BE"), mode: "rb:BOM|UTF-8").read.bytes #=> [0, 97]
p((StringIO.new.freeze.puts("a") rescue $!.class)) #=> FrozenError
p((OpenStruct.new.size(1) rescue $!.backtrace.first.include?(__FILE__))) #=> true
p Logger::Formatter.new.call("INFO", Time.utc(2020), "app", :text).sub(/#\d+/, "")
#=> "I, [2020-01-01T00:00:00.000000 ]  INFO -- app: :text\n"

Dir.mktmpdir do |folder|
  File.write("#{folder}/a", "")
  File.chmod(0o777, "#{folder}/a")
  FileUtils.install("#{folder}/a", "#{folder}/b", mode: "o=")
  p format("%o", File.stat("#{folder}/b").mode & 0o777) #=> "770"
  File.symlink("loop", "#{folder}/loop")
  p((FileUtils.mv("#{folder}/loop", "#{folder}/loop") rescue $!.class)) #=> Errno::ELOOP
end
