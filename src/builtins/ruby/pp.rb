# Kernel#pp needs no `require`: its first call loads the library, which defines it.
require "pp"
