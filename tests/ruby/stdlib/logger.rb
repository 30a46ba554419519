# A logger filters by level, formats its lines and rotates its file.
require "logger"
require "tmpdir"

log = Logger.new($stdout, level: :info, progname: "app")
log.formatter = proc { |severity, _time, name, message| "#{severity} #{name}: #{message.inspect}\n" }
log.debug { raise "not evaluated" }
log.info("started") #=> INFO app: "started"
log.warn("db") { [1] } #=> WARN db: [1]
log.add(9, "odd") #=> ANY app: "odd"
p [log.debug?, log.info?] #=> [false, true]
p(((log.level = :loud) rescue $!)) #=> #<ArgumentError: invalid log level: loud>
puts Logger::Formatter.new.call("WARN", Time.utc(2020, 1, 2), "app", IOError.new("shut")).sub(/#\d+/, "#1").strip
#=> W, [2020-01-02T00:00:00.000000 #1]  WARN -- app: shut (IOError)

Dir.mktmpdir do |root|
  sized = Logger.new("#{root}/sized", 3, 100)
  10.times { |number| sized.info("x" * 100 + number.to_s) }
  sized.close
  p Dir.children(root).sort.map { |name| [name, File.read("#{root}/#{name}")[-2]] }
  #=> [["sized", "9"], ["sized.0", "8"], ["sized.1", "7"]]

  File.write("#{root}/daily", "old\n")
  File.utime(Time.now - 200_000, Time.now - 200_000, "#{root}/daily")
  Logger.new("#{root}/daily", "daily").info("new")
  p Dir["#{root}/daily.*"].map { |path| File.read(path) } #=> ["old\n"]
  p File.read("#{root}/daily").start_with?("# Logfile created on") #=> true
end
