# `Bundler.ui`, through which Gemfiles and Rakefiles print.
module Bundler
  module UI
    class Shell
      LEVELS = %w[silent error warn confirm info debug].freeze

      attr_reader :level

      def initialize(_options = {})
        @level = "info"
      end

      def level=(level)
        raise ArgumentError, "unknown level #{level}" unless LEVELS.include?(level.to_s)

        @level = level.to_s
      end

      LEVELS.drop(1).each do |kind|
        define_method(kind) do |message, *|
          next if LEVELS.index(kind) > LEVELS.index(level)

          (%w[error warn].include?(kind) ? $stderr : $stdout).puts(message)
        end
      end

      def silence
        before = level
        self.level = "silent"
        yield
      ensure
        self.level = before
      end
    end
  end
end
