# Prints a page, over http or https: `balas examples/web/fetch.rb URL [CA_FILE]`.
require "open-uri"

url, ca_file = ARGV
URI.open(url, ssl_ca_cert: ca_file, proxy: false) do |page|
  puts "#{page.status.join(" ")} from #{page.base_uri.path}", page.read
end
