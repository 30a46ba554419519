# frozen_string_literal: true

# Rack::ShowExceptions, which rescues the errors of an app that `rackup` serves in development.

require "balas/failures/requests"

module Balas
  module Failures
    module Rack
      # Stands in for the log while the backtrace is written to it. The same text may be the body
      # of the response, which has to stay as it is.
      class Silence
        def initialize(env)
          @env = env
          @log = env["rack.errors"]
        end

        def puts(*)
          @env["rack.errors"] = @log
        end
      end

      module ShowExceptions
        def dump_exception(error)
          # A subclass, such as Sinatra's, logs in its own way or not at all.
          env = Failures.safely { Requests.env_of(error) } if instance_of?(::Rack::ShowExceptions)
          if env && Requests.report(error, env, env["rack.errors"])
            env["rack.errors"] = Silence.new(env)
          end
          super
        end
      end

      ::Rack::ShowExceptions.prepend(ShowExceptions)
    end
  end
end
