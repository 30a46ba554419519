# Gems require parts of "uri" by name; here it comes whole.
require "uri"
