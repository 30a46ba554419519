# What an autoloaded file does to its constant holds from the first reference on, in every thread.
require "tmpdir"

Dir.mktmpdir do |folder|
  File.write("#{folder}/key.rb", "module Vault; KEY = 7; private_constant :KEY; end")
  module Vault; end
  Vault.autoload :KEY, "#{folder}/key.rb"
  p((Vault::KEY rescue $!.message)) #=> "private constant Vault::KEY referenced"

  File.write("#{folder}/slow.rb", <<~RUBY)
    module Slow
      $started << READ.call
      sleep 0.05
      def self.ready = :ready
    end
  RUBY
  $started = Queue.new
  READ = -> { Slow }
  autoload :Slow, "#{folder}/slow.rb"
  loader = Thread.new { Slow }
  $started.pop
  p READ.call.ready #=> :ready
  loader.join
end
