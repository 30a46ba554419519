# Bundler's errors, each with the status that `bundle` exits with.
module Bundler
  class BundlerError < StandardError
    def status_code = 1
  end

  {
    GemfileError: 4, GemNotFound: 7, GemfileNotFound: 10, GitError: 11, PathError: 13,
    GemspecError: 14, InvalidOption: 15, ProductionError: 16, LockfileError: 20
  }.each do |name, status|
    const_set(name, Class.new(BundlerError) { define_method(:status_code) { status } })
  end
end
