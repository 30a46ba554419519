# Every digest comes with the main library.
require "digest"
