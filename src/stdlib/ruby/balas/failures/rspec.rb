# frozen_string_literal: true

# RSpec 3 and 4. Its listeners hear of a failure only after the `after` hooks have run and the mocks
# are gone, so the failure is captured where the example is told of it.

require "balas/failures"

module Balas
  module Failures
    module RSpec
      OWN_VARIABLES = /\A@(?:__|example\z)/
      # How far from the `raise` of a failed expectation its matcher can be.
      MATCHER_DEPTH = 15

      # For each example that is failing: its errors, each with its report.
      @captured = {}.compare_by_identity

      class << self
        # `stand_in` has the frames, for an error that is collected and not raised.
        def capture(example, error, stand_in: nil)
          return if example.pending? || ::RSpec::Core::Pending::PendingExampleFixedError === error

          reports = @captured[example] ||= {}.compare_by_identity
          parts_of(error).each do |part|
            reports[part] ||= capture_part(example, (stand_in if part.equal?(error)) || part)
          end
        end

        def publish(example)
          capture(example, example.exception)
          reports = @captured[example] or return
          parts_of(example.exception).each do |part|
            Failures.publish(reports.delete(part), key: key(example, part))
          end
        end

        def forget(example) = @captured.delete(example)

        # RSpec may show a copy of the error.
        def key(example, error) = [example, error.class, error.backtrace&.first]

        private

        def parts_of(error)
          return [error] unless error.respond_to?(:all_exceptions)

          error.all_exceptions.flat_map { |part| parts_of(part) }
        end

        def capture_part(example, error)
          test = example.example_group_instance
          body = example.metadata[:block]
          fixtures = -> { test ? fixtures_of(test) : {} }
          Failures.hold(raised_instead(error), title: "The error that it raised", test:, fixtures:)
          Failures.capture(
            error,
            title: "#{example.full_description.strip} (#{example.location})",
            test: test,
            fixtures: fixtures,
            assertion: Failures.assertion?(error),
            again: (-> { test.instance_exec(example, &body) } if test && body)
          )
        end

        # What a `raise_error` that failed had rescued.
        def raised_instead(error)
          return unless error.class.name == "RSpec::Expectations::ExpectationNotMetError"

          arguments = error.frames.first(MATCHER_DEPTH).flat_map { |frame| frame.arguments.values }
          matcher = arguments.grep(::RSpec::Matchers::BuiltIn::RaiseError).first
          matcher&.instance_variable_get(:@actual_error)
        end

        # Only the `let`s that have been used are in the table. A named subject is there twice.
        def fixtures_of(test)
          table = test.instance_variable_get(:@__memoized)
          lets = table.instance_variable_get(:@memoized) || {}
          if lets.count { |_, value| lets[:subject].equal?(value) } > 1
            lets = lets.except(:subject)
          end
          lets.merge(Failures.variables_of(test, except: OWN_VARIABLES))
        end
      end

      module Example
        def set_exception(error)
          super.tap { Failures.safely { RSpec.capture(self, error) } }
        end
      end

      # Within `aggregate_failures`.
      module Aggregator
        def call(failure, *)
          example = ::RSpec.current_example
          Failures.safely do
            raise failure.class, failure.message, cause: nil if example
          rescue failure.class => stand_in
            RSpec.capture(example, failure, stand_in: stand_in)
          end
          super
        end
      end

      module Reporter
        def example_started(example)
          Failures.test_started
          super
        end

        def example_finished(example)
          Failures.safely { RSpec.publish(example) } if example.exception
          RSpec.forget(example)
          Failures.test_finished
          super
        end

        # An error while a file loads, or in a hook of the whole suite.
        def notify_non_example_exception(error, description)
          super.tap { Failures.report(error, title: description[/.*/]) }
        end
      end

      module TextFormatter
        def dump_failures(*)
          Failures.showing_on(output) { super }
        end
      end

      module Presenter
        def colorized_formatted_backtrace(*)
          report = Failures.safely { Failures.claim(RSpec.key(example, exception)) }
          report ? report.lines_instead_of(super) : super
        end
      end

      Failures.plain_if { ::RSpec.configuration.color_mode == :off }
      ::RSpec::Core::Example.prepend(Example)
      ::RSpec::Core::Reporter.prepend(Reporter)
      Failures.when_loaded("/rspec/expectations/failure_aggregator.rb") do
        ::RSpec::Expectations::FailureAggregator.prepend(Aggregator)
      end
      if Failures.inline?
        ::RSpec::Core::Formatters::ExceptionPresenter.prepend(Presenter)
        Failures.when_loaded("/rspec/core/formatters/base_text_formatter.rb") do
          ::RSpec::Core::Formatters::BaseTextFormatter.prepend(TextFormatter)
        end
      end
    end
  end
end
