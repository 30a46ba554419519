# What reflection and serialisation see of library objects.
require "ostruct"
require "stringio"
require "uri"
require "yaml"
require "zlib"

p %i[age age=] & OpenStruct.new(age: 3).public_methods(false) #=> [:age, :age=]

puts URI("http://a.example/b?c").to_yaml.scan(/^\w+/).join(" ")
#=> scheme user password host port path query opaque fragment parser

reader = Zlib::GzipReader.new(StringIO.new(Zlib.gzip("text")))
reader.getc
p reader.inspect.sub(/0x\h+/, "") #=> "#<Zlib::GzipReader:>"
p Zlib::Deflate.new.inspect.sub(/0x\h+/, "") #=> "#<Zlib::Deflate:>"
