# frozen_string_literal: true

# Cucumber, through the events of its configuration. A step's event comes before the After hooks.

require "balas/failures"

module Balas
  module Failures
    module Cucumber
      # The start of a scenario, the end of a step and the end of a scenario.
      EVENTS = %i[test_case_started test_step_finished test_case_finished].freeze
      EVENTS_OF_VERSION_2 = %i[before_test_case after_test_step after_test_case].freeze
      OWN_VARIABLES = /\A@(?:__|assertions\z|_assertion_wrapped\z)/

      class << self
        def listen(configuration)
          is_old = ::Cucumber::Events.const_defined?(:AfterTestStep, false)
          started, stepped, finished = is_old ? EVENTS_OF_VERSION_2 : EVENTS
          configuration.on_event(started) do |event|
            @scenario = event.test_case
            Failures.test_started
          end
          configuration.on_event(stepped) do |event|
            Failures.safely { report(event.test_step, event.result) if event.result.failed? }
          rescue SystemExit
            # `quit` at the prompt, which Cucumber would take for one more failure.
            ::Cucumber.wants_to_quit = true
          end
          configuration.on_event(finished) { Failures.test_finished }
        end

        # Cucumber shows a copy of the error.
        def key(error) = [error.class, error.message]

        private

        def report(step, result)
          error = result.exception
          world = world_of(error)
          Failures.report(
            error,
            key: key(error),
            title: "#{@scenario.name} (#{step.location})",
            test: world,
            fixtures: -> { world ? Failures.variables_of(world, except: OWN_VARIABLES) : {} },
            assertion: Failures.assertion?(error),
            again: -> { run_again(step) }
          )
        end

        def world_of(error)
          is_new = ::Cucumber.const_defined?(:Glue, false)
          kind = is_new ? ::Cucumber::Glue::ProtoWorld : ::Cucumber::RbSupport::RbWorld
          error.frames.map(&:receiver).grep(kind).last
        end

        def run_again(step)
          result = step.execute
          raise result.exception if result.failed?

          :passed
        end
      end

      module Runtime
        def initialize(...)
          super
          Failures.safely { Cucumber.listen(configuration) }
        end
      end

      module Console
        def print_exception(error, status, indent)
          report = Failures.showing_on(@io) { Failures.claim(Cucumber.key(error)) }
          return super unless report && status == :failed

          headline = "#{error.message} (#{error.class})".lines(chomp: true)
          lines = headline.map { |line| format_string(line, status) }
          lines += report.lines_instead_of(error.backtrace)
          lines.each { |line| @io.puts(" " * indent + line) }
        end
      end

      # Cucumber also turns them off by itself, when its output is piped.
      Failures.plain_if { STDOUT_IS_TERMINAL && !::Cucumber::Term::ANSIColor.coloring? }
      ::Cucumber::Runtime.prepend(Runtime)
      Failures.when_loaded("/cucumber/formatter/console.rb") do
        ::Cucumber::Formatter::Console.prepend(Console) if Failures.inline?
      end
    end
  end
end
