# Part of the main library.
require "csv"
