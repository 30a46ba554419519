# Part of the main library.
require "json"
