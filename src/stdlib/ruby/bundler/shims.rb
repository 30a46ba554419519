# Keeps the commands that a program starts under `balas -S bundle exec` on balas.
#
# `ruby`, `bundle` and the bundle's executables would otherwise be found on PATH as the installed
# Ruby's. A shim is a shell script of the same name that starts balas instead. Each set of them is
# written once, into a folder of the user's cache that is named for its contents.
module Bundler
  module Shims
    class << self
      def put_on_path(executables)
        require "digest"
        names = (executables.grep(/\A\w[\w.+-]*\z/) | %w[ruby bundle bundler]).sort
        key = Digest::SHA256.hexdigest([RbConfig.ruby, *names].join("\n"))[0, 16]
        folder = File.join(Gem.cache_home, "balas/shims", key)
        names.each { write(folder, _1) unless File.exist?(File.join(folder, _1)) }
        Environment.put_first_on_path([folder])
      rescue SystemCallError, ArgumentError => error
        warn "balas: commands that this program starts may run on another Ruby: #{error.message}"
      end

      # Runs the block with the shims off PATH.
      def hidden
        before = ENV["PATH"]
        ENV["PATH"] = before&.split(":")&.grep_v(%r{/balas/shims/\h+\z})&.join(":")
        yield
      ensure
        ENV["PATH"] = before
      end

      private

      # Another process may be looking for the same shim, so it appears whole or not at all.
      def write(folder, name)
        require "fileutils"
        require "shellwords"
        FileUtils.mkdir_p(folder)
        words = { "ruby" => [], "bundle" => %w[-S bundle], "bundler" => %w[-S bundle] }
        command = [RbConfig.ruby, *words.fetch(name, ["-S", "bundle", "exec", name])]
        draft = File.join(folder, ".#{name}.#{Process.pid}")
        File.write(draft, "#!/bin/sh\nexec #{command.shelljoin} \"$@\"\n", perm: 0o755)
        File.rename(draft, File.join(folder, name))
      end
    end
  end
end
