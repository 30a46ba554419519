# The tar reader and writer, which programs use for archives of their own. `.gem` files are left to
# the user's own Ruby.
require "zlib"

module Gem
  class Package
    class Error < Gem::Exception; end
    class TarInvalidError < Error; end
    class TooLongFileName < Error; end
    class NonSeekableIO < Error; end

    def self.new(*) = raise(NotImplementedError, "balas does not read or build .gem files")
    def self.build(...) = new(...)
  end
end

require "rubygems/package/tar_header"
require "rubygems/package/tar_reader"
require "rubygems/package/tar_writer"
