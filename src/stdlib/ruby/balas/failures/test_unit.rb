# frozen_string_literal: true

# test-unit 3, through an exception handler that leaves every error to the handlers after it.

require "balas/failures"

module Balas
  module Failures
    module TestUnit
      OWN_VARIABLES = /\A@(?:method_name|internal_data|_.*)\z/
      NO_FAILURE = /\ATest::Unit::(?:Pended|Omitted|Notified)Error\z/

      def self.report(test, error)
        return if error.class.name&.match?(NO_FAILURE)

        arguments = test.method(test.method_name).arity.zero? ? [] : [test.data]
        Failures.report(
          error,
          key: test.name,
          title: test.name,
          test: test,
          fixtures: -> { Failures.variables_of(test, except: OWN_VARIABLES) },
          assertion: ::Test::Unit::AssertionFailedError === error,
          again: -> { test.__send__(test.method_name, *arguments) }
        )
      end

      module Listener
        def self.attach_to_mediator(mediator)
          mediator.add_listener(::Test::Unit::TestCase::STARTED) { Failures.test_started }
          mediator.add_listener(::Test::Unit::TestCase::FINISHED) { Failures.test_finished }
        end
      end

      module Console
        private

        def output_fault_backtrace(fault)
          is_failure = ::Test::Unit::Failure === fault || ::Test::Unit::Error === fault
          report = is_failure && Failures.showing_on(@output) { Failures.claim(fault.test_name) }
          return super unless report

          report.lines_instead_of(fault.location).each { |line| output(line) }
        end
      end

      ::Test::Unit::TestCase.exception_handler do |test, error|
        Failures.safely { report(test, error) }
        false
      end
      Failures.when_loaded("/test/unit/autorunner.rb") do
        ::Test::Unit::AutoRunner.prepare do |runner|
          runner.listeners << Listener
          Failures.plain_if { runner.runner_options[:use_color] == false }
        end
      end
      Failures.when_loaded("/test/unit/ui/console/testrunner.rb") do
        ::Test::Unit::UI::Console::TestRunner.prepend(Console) if Failures.inline?
      end
    end
  end
end
