# An Encoding is dumped by its name.
p Marshal.dump(Encoding::UTF_8) #=> "\x04\bIu:\rEncoding\nUTF-8\x06:\x06EF"
p Marshal.load(Marshal.dump(Encoding::UTF_8)) #=> #<Encoding:UTF-8>
