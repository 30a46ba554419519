# Children's streams are captured, merged and chained.
require "open3"

out, err, status = Open3.capture3("cat; echo oops >&2; exit 3", stdin_data: "in")
p [out, err, status.exitstatus] #=> ["in", "oops\n", 3]
p Open3.capture2({ "WORD" => "hi" }, "echo $WORD; pwd", chdir: "/").first #=> "hi\n/\n"
p Open3.capture2e("echo a; echo b >&2").first #=> "a\nb\n"
p Open3.capture2("cat", stdin_data: "x" * 200_000).first.size #=> 200000
Open3.popen2("tr", "a-z", "A-Z") do |input, output, waiter|
  input.puts "loud"
  input.close
  p [output.read, waiter.value.success?] #=> ["LOUD\n", true]
end
Open3.pipeline_r("printf 'b\\na\\n'", "sort", %w[head -1]) { |output, waiters| p [output.read, waiters.size] }
#=> ["a\n", 3]
p Open3.pipeline("true", "false").map(&:success?) #=> [true, false]
p((Open3.capture2("no-such-program") rescue $!))
#=> #<Errno::ENOENT: No such file or directory - no-such-program>
