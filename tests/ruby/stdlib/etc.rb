# Etc looks up users and groups by name and by number.
require "etc"

p Etc.getpwuid(0).name, Etc.getpwnam("root").uid
#=> "root"
#=> 0
p Etc.getgrnam(Etc.getgrgid(0).name).gid #=> 0
p Etc::Passwd.any? { |user| user.uid == 0 } #=> true
p((Etc.getpwnam("no such user") rescue $!)) #=> #<ArgumentError: can't find user for no such user>
p Etc.uname.keys #=> [:sysname, :nodename, :release, :version, :machine]
