# Modes, positions and the errors of a stream that is used the wrong way.
require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.chdir(folder) do
    p File.write("notes", "abcdef") #=> 6
    File.open("notes", "r+") do |file|
      file.read(2)
      file.write("XY")
      p [file.pos, file.read, file.seek(-3, :END), file.getc] #=> [4, "ef", 0, "Y"]
    end
    File.open("notes", "a") { |file| file.puts "!" }
    p File.read("notes", 4, 3) #=> "Yef!"
    p((File.open("notes", "wx") rescue $!)) #=> #<Errno::EEXIST: File exists @ rb_sysopen - notes>
    p((File.open("notes", "rw") rescue $!)) #=> #<ArgumentError: invalid access mode rw>
    p((File.read("missing") rescue $!)) #=> #<Errno::ENOENT: No such file or directory @ rb_sysopen - missing>
    p((File.open("notes") { |file| file.write("x") } rescue $!)) #=> #<IOError: not opened for writing>
    closed = File.open("notes", &:itself)
    p [closed, (closed.read rescue $!)] #=> [#<File:notes (closed)>, #<IOError: closed stream>]
    p [IO.copy_stream("notes", "copy", 3, 1), File.read("copy")] #=> [3, "bXY"]
  end
end

reader, writer = IO.pipe
writer.puts "abcdef"
writer.close
p [reader.read(2), IO.popen("cat", in: reader, &:read)] #=> ["ab", "cdef\n"]
