# The main library has everything.
require "digest"
