# The local zone follows TZ, and its name the season.
ENV["TZ"] = "EST5EDT,M3.2.0,M11.1.0"
p [0, 200, 365].map { (Time.at(0) + _1 * 86_400).zone } #=> ["EST", "EDT", "EST"]
ENV["TZ"] = "JST-9"
p Time.at(0) #=> 1970-01-01 09:00:00 +0900
