# FileUtils copies, moves, links and removes trees, and can report instead of acting.
require "fileutils"
require "tmpdir"

Dir.mktmpdir do |root|
  FileUtils.cd(root) do
    FileUtils.mkdir_p("src/deep/er")
    File.write("src/deep/file", "text")
    FileUtils.mkdir("outside")
    FileUtils.touch("outside/kept", mtime: Time.at(1000))
    FileUtils.ln_s("../outside", "src/link")
    FileUtils.cp_r("src", "copy")
    p [Dir["copy/**/*"].sort, File.readlink("copy/link")]
    #=> [["copy/deep", "copy/deep/er", "copy/deep/file", "copy/link"], "../outside"]
    p FileUtils.identical?("src/deep/file", "copy/deep/file") #=> true
    FileUtils.cp("outside/kept", "copy", preserve: true)
    p File.mtime("copy/kept").to_i #=> 1000
    FileUtils.mv(%w[copy/kept copy/deep], "src/deep/er")
    p Dir.children("src/deep/er").sort #=> ["deep", "kept"]
    FileUtils.install("src/deep/file", "tool", mode: 0o640)
    FileUtils.chmod("u+x,g=u,o+r", "tool")
    p File.stat("tool").mode.to_s(8) #=> "100774"
    p((FileUtils.cp("tool", "tool") rescue $!)) #=> #<ArgumentError: same file: tool and tool>
    p((FileUtils.rm("none") rescue $!.class)) #=> Errno::ENOENT
    FileUtils::DryRun.rm_rf(%w[src copy]) #=> rm -rf src copy
    FileUtils.rm_rf(%w[copy none], verbose: true) #=> rm -rf copy none
    p Dir.children(".").sort #=> ["outside", "src", "tool"]
    FileUtils.rm_r("src", secure: true)
    p Dir.children("outside") #=> ["kept"]
  end
end
