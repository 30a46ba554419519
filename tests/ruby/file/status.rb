# Asking about files and changing them.
require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.chdir(folder) do
    File.write("data", "12345")
    File.symlink("data", "link")
    File.chmod(0o640, "data")
    File.utime(Time.at(10), Time.at(20), "data")
    status = File.stat("link")
    p [status.size, status.mode.to_s(8), status.mtime.to_i, status.world_readable?] #=> [5, "100640", 20, nil]
    p %w[data link .].map { |path| File.ftype(path) } #=> ["file", "link", "directory"]
    p [File.identical?("data", "link"), File.readlink("link"), File.size?("nothing"), test(?d, ".")]
    #=> [true, "data", nil, true]
    File.rename("data", "moved")
    p [File.exist?("link"), File.symlink?("link"), File.basename(File.realdirpath("link"))]
    #=> [false, true, "data"]
    p((File.rename("data", "again") rescue $!))
    #=> #<Errno::ENOENT: No such file or directory @ rb_file_s_rename - (data, again)>
    File.open("moved") do |holder|
      holder.flock(File::LOCK_EX)
      p File.open("moved") { |other| other.flock(File::LOCK_EX | File::LOCK_NB) } #=> false
    end
    p [File.delete("moved", "link"), Dir.empty?(".")] #=> [2, true]
  end
end
