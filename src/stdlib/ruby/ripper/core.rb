# Part of Ripper, which is built in.
require "ripper"
