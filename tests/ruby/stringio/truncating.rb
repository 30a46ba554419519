# Shortening and lengthening the string, and reading a part of what is left.
require "stringio"

def failure = yield rescue [$!.class, $!.message]

stream = StringIO.new(+"pé arl")
p [stream.truncate(5), stream.string.dup, stream.truncate(2), stream.string.valid_encoding?]
#=> [0, "pé a", 0, false]
p [stream.truncate(4), stream.string.b, stream.readpartial(1), stream.read(1, nil)]
#=> [0, "p\xC3\x00\x00", "p", "\xC3"]
p [stream.truncate(0), stream.string, stream.pos, failure { stream.readpartial(1) }]
#=> [0, "", 2, [EOFError, "end of file reached"]]
p failure { stream.truncate(-1) } #=> [Errno::EINVAL, "Invalid argument - negative length"]
p failure { StringIO.new("a".freeze).truncate(0) } #=> [IOError, "not opened for writing"]
