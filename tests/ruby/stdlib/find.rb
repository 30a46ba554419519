# Find walks in sorted order and skips what is pruned.
require "find"
require "tmpdir"

Dir.mktmpdir do |root|
  Dir.chdir(root) do
    FileUtils.mkdir_p(%w[b/deep a/skip])
    FileUtils.touch(%w[a/skip/hidden a/z c])
    p Find.find("b", "c").to_a #=> ["b", "b/deep", "c"]
    seen = []
    Find.find(".") { |path| path.end_with?("skip") ? Find.prune : seen << path }
    p seen #=> [".", "./a", "./a/z", "./b", "./b/deep", "./c"]
    p((Find.find("none") {} rescue $!)) #=> #<Errno::ENOENT: No such file or directory - none>
  end
end
