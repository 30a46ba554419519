# ARGF reads the files named in ARGV as one stream, and can edit them in place.
require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.chdir(folder) do
    File.write("first", "a\nb\n")
    File.write("second", "c\n")
    ARGV.replace(%w[first second])
    p [$FILENAME, $., $_] while gets
    #=> ["first", 1, "a\n"]
    #=> ["first", 2, "b\n"]
    #=> ["second", 3, "c\n"]
    p ARGF.class.new("first", "second").read(5) #=> "a\nb\nc"

    ARGV.replace(%w[first])
    ARGF.inplace_mode = ".old"
    print $_.upcase while gets
    $stdout.flush
    $stdout = STDOUT
    p [File.read("first"), File.read("first.old")] #=> ["A\nB\n", "a\nb\n"]
  end
end
