# Turns a visitor that builds a tree into one that writes each object as it is pushed.
require "psych"

module Psych
  module Streaming
    module ClassMethods
      def new(io)
        super(self::Emitter.new(io), ScalarScanner.new(ClassLoader.new), {})
      end
    end

    def start(encoding = Nodes::Stream::UTF8)
      super
      return self unless block_given?

      begin
        yield self
      ensure
        finish
      end
    end
  end
end
