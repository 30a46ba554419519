# frozen_string_literal: true

# rake, which has no hook for a failure: the report joins the message that the application prints.

require "balas/failures"

module Balas
  module Failures
    module Rake
      module Application
        # `rake test` and `rake spec` run their tests in another process.
        def init(...)
          ENV.update(Failures.environment)
          super
        end

        def display_error_message(error)
          task = error.chain.to_s.split(" => ").last if error.respond_to?(:chain)
          again = -> { self[task].execute && :done } if task
          @balas_report = Failures.capture(error, title: [name, *task].join(" "), again: again)
          super
          Failures.publish(@balas_report) if @balas_report
        end

        def display_exception_details(error)
          log = options.trace_output || $stderr
          return super unless @balas_report && !options.backtrace && Failures.replaces?(log)

          Failures.publish(@balas_report)
          @balas_report = nil
        end
      end

      ::Rake::Application.prepend(Application)
    end
  end
end
