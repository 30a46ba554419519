require "tmpdir"
Dir.mktmpdir do |folder|
  File.write("#{folder}/greet", "echo hello\n", perm: 0o755)
  ENV["PATH"] = "#{folder}:#{ENV["PATH"]}"
  p system("greet", err: File::NULL)
end
#=> hello
#=> true
