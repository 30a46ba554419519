# A constant that Ruby has and balas leaves out says so, unlike a misspelt one.
puts((IO::Buffer rescue $!.message)) #=> uninitialized constant IO::Buffer (IO::Buffer is not supported by balas)
puts((Encoding::CESU_8 rescue $!.message))
#=> uninitialized constant Encoding::CESU_8 (Encoding::CESU_8 is not supported by balas)
puts((Encoding::CP9 rescue $!.message)) #=> uninitialized constant Encoding::CP9
