# Writes a web server's log, then reads it line by line and picks fields out with regexps.
size = Integer(ARGV[0] || 150_000)
path = File.join(ENV["TMPDIR"] || "/tmp", "balas-bench-#{Process.pid}.log")

pages = %w[/ /about /cart /search?q=tea /items/42 /items/7/reviews /login]
File.open(path, "w") do |log|
  size.times do |n|
    status = n % 17 == 0 ? 500 : 200
    log.puts "10.0.#{n % 7}.#{n % 251} - - [05/Mar/2024:#{10 + n % 12}:#{10 + n % 49}:00] " \
             "\"#{n % 5 == 0 ? "POST" : "GET"} #{pages[n % 7]} HTTP/1.1\" #{status} #{n * 31 % 9000}"
  end
end

entry = /\A(?<host>[\d.]+) - - \[(?<time>[^\]]+)\] "(?<verb>[A-Z]+) (?<page>\S+) [^"]*" (?<status>\d+) (?<bytes>\d+)/
bytes = Hash.new(0)
failures = 0
File.foreach(path, chomp: true) do |line|
  match = entry.match(line) or next
  bytes[match[:page].sub(/\?.*/, "").gsub(/\d+/, ":id")] += match[:bytes].to_i
  failures += 1 if line =~ /" 5\d\d / && match[:verb] == "GET"
end
File.delete(path)

puts failures
bytes.sort.each { |page, total| puts "#{page} #{total}" }
