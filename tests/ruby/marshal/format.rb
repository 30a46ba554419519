# Marshal writes the bytes that Ruby does.
[nil, 0, 122, 123, -124, 65_536, -(2**30), 2**30, -(2**70)].each { p Marshal.dump(it) }
#=> "\x04\b0"
#=> "\x04\bi\x00"
#=> "\x04\bi\x7F"
#=> "\x04\bi\x01{"
#=> "\x04\bi\xFF\x84"
#=> "\x04\bi\x03\x00\x00\x01"
#=> "\x04\bi\xFC\x00\x00\x00\xC0"
#=> "\x04\bl+\a\x00\x00\x00@"
#=> "\x04\bl-\n\x00\x00\x00\x00\x00\x00\x00\x00@\x00"
p Marshal.dump([1.5, 100.0, 0.0001, 1e-5, -0.0, Float::INFINITY])
#=> "\x04\b[\vf\b1.5f\b1e2f\v0.0001f\t1e-5f\a-0f\binf"
p Marshal.dump([:a, :a, :é]) #=> "\x04\b[\b:\x06a;\x00I:\a\xC3\xA9\x06:\x06ET"
text = "é"
p Marshal.dump([text, text, "b".b, "c".encode("ISO-8859-1")])
#=> "\x04\b[\tI\"\a\xC3\xA9\x06:\x06ET@\x06\"\x06bI\"\x06c\x06:\rencoding\"\x0FISO-8859-1"
p Marshal.dump(Hash.new(0).merge(a: 1)) #=> "\x04\b}\x06:\x06ai\x06i\x00"
p Marshal.dump([1..2, /a/i, 1r, 2i, String, Kernel])
#=> "\x04\b[\vo:\nRange\b:\texclF:\nbegini\x06:\bendi\aI/\x06a\x01\x06:\x06EFU:\rRational[\ai\x06i\x06U:\fComplex[\ai\x00i\ac\vStringm\vKernel"
Point = Struct.new(:x)
p Marshal.dump(Point.new(1).extend(Comparable)) #=> "\x04\be:\x0FComparableS:\nPoint\x06:\x06xi\x06"
p Marshal.dump(Time.utc(2020, 1, 2, 3, 4, 5, 6))
#=> "\x04\bIu:\tTime\rC\x00\x1E\xC0\x06\x00P\x10\x06:\tzoneI\"\bUTC\x06:\x06EF"
p Marshal.dump(IOError.new("lost")) #=> "\x04\bo:\fIOError\a:\tmesgI\"\tlost\x06:\x06ET:\abt0"
