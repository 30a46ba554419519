# Find: a depth-first walk over directory trees, in sorted order.
module Find
  VERSION = "0.2.0"

  module_function

  def find(*roots, ignore_error: true)
    return enum_for(:find, *roots, ignore_error: ignore_error) unless block_given?

    pending = roots.map { |root| File.path(root) }.reverse
    pending.reverse_each { |root| raise Errno::ENOENT, root unless File.exist?(root) }
    while (path = pending.pop)
      catch(:prune) do
        yield path.dup
        begin
          names = File.lstat(path).directory? ? Dir.children(path) : []
          names.sort.reverse_each { |name| pending << File.join(path, name) }
        rescue Errno::ENOENT, Errno::EACCES, Errno::ENOTDIR, Errno::ELOOP, Errno::ENAMETOOLONG,
               Errno::EINVAL
          raise unless ignore_error
        end
      end
    end
  end

  def prune = throw(:prune)
end
