# frozen_string_literal: true

# The part of Minitest's adapter that is loaded at the first failure.

module Balas
  module Failures
    module Minitest
      OWN_VARIABLES = /\A@(?:NAME|failures|assertions|time|metadata|_.*)\z/

      # For each test that is failing: the failures that have been reported.
      @seen = {}.compare_by_identity

      class << self
        def report(test)
          seen = @seen[test] ||= []
          test.failures.each do |failure|
            next if ::Minitest::Skip === failure || seen.any? { |other| other.equal?(failure) }

            seen << failure
            report_failure(test, failure)
          end
        end

        def forget(test) = @seen.delete(test)

        private

        def fixtures_of(test)
          lets = test.instance_variable_get(:@_memoized) || {}
          lets.merge(Failures.variables_of(test, except: OWN_VARIABLES))
        end

        def report_failure(test, failure)
          is_error = ::Minitest::UnexpectedError === failure
          Failures.report(
            is_error ? ORIGINALS.delete(failure.error) || failure.error : failure,
            key: failure,
            title: "#{test.class}##{test.name}",
            test: test,
            fixtures: -> { fixtures_of(test) },
            assertion: !is_error,
            again: -> { test.__send__(test.name) }
          )
        end
      end

      module Hooks
        def before_teardown
          Failures.safely { Minitest.report(self) } unless failures.empty?
          super
        end
      end

      # For what fails during teardown.
      module Results
        def from(test)
          unless test.failures.empty?
            Failures.safely { Minitest.report(test) }
            Minitest.forget(test)
            Failures.test_finished
          end
          super
        end
      end

      module Summary
        def aggregated_results(output)
          Failures.showing_on(output) { super }
        end
      end

      module Text
        def to_s
          failures.inject(super) do |text, failure|
            report = Failures.claim(failure) or next text
            message = failure.message
            is_error = ::Minitest::UnexpectedError === failure
            head = is_error ? "#{failure.error.class}: #{failure.error.message}" : message
            lines = report.lines_instead_of(message.delete_prefix(head).lines(chomp: true).drop(1))
            Failures.safely { text.sub(message) { [head.chomp, *lines].join("\n") } } || text
          end
        end
      end

      ::Minitest::Result.singleton_class.prepend(Results)
      ::Minitest::Test.include(Hooks)
      if Failures.inline?
        ::Minitest::Result.prepend(Text)
        ::Minitest::SummaryReporter.prepend(Summary)
      end
    end
  end
end
