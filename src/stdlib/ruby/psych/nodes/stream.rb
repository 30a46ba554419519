# Part of the main library.
require "psych"
