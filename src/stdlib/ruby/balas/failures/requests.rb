# frozen_string_literal: true

# What the adapters for Rack, Sinatra and WEBrick share.

require "balas/failures"

module Balas
  module Failures
    module Requests
      class << self
        # Returns whether the report has taken the place of the backtrace in `log`.
        def report(error, env, log, **details)
          Failures.safely do
            Failures.report_request(error, title: title_of(env), **details)
            Failures.reported?(error) && Failures.replaces?(unwrapped(log))
          end
        end

        # The Rack environment that the error came through.
        def env_of(error)
          arguments = error.frames.reverse_each.lazy.flat_map { |frame| frame.arguments.values }
          arguments.find { |value| Hash === value && value.key?("REQUEST_METHOD") }
        end

        private

        # Without the query, which may hold secrets.
        def title_of(env)
          env ? "#{env["REQUEST_METHOD"]} #{env["SCRIPT_NAME"]}#{env["PATH_INFO"]}" : "A request"
        end

        def unwrapped(log)
          log.class.name&.start_with?("Rack::Lint::") ? log.instance_variable_get(:@error) : log
        end
      end
    end
  end
end
