# frozen_string_literal: true

# Minitest 5 and 6, through the lifecycle hooks that it offers to libraries. This is no plugin,
# because Minitest 5 looks for the project's own plugins only while none is registered.
#
# Two hooks would add 2% to a tiny test. So they are put in when Minitest makes its first failure,
# which is before that test's teardown.

require "balas/failures"

module Balas
  module Failures
    module Minitest
      autoload :Hooks, "balas/failures/minitest_hooks"

      # An unexpected error is an Assertion too.
      module FirstFailure
        def initialize(...)
          Failures.safely { Hooks } unless ::Minitest::Skip === self
          super
        end
      end

      # Minitest replaces an error that Marshal cannot dump with a copy, which has no frames.
      ORIGINALS = {}.compare_by_identity

      module Copies
        def sanitize_exception(error)
          super.tap { |copy| ORIGINALS[copy] = error unless copy.equal?(error) }
        end
      end

      # Only a suite that can make requests pays for these.
      module Bounds
        def before_setup
          Failures.test_started
          super
        end

        def after_teardown
          Failures.test_finished if failures.empty?
          super
        end
      end

      ::Minitest::Assertion.prepend(FirstFailure)
      ::Minitest::Test.prepend(Copies)
      Failures.when_loaded("/balas/failures/requests.rb") { ::Minitest::Test.include(Bounds) }
    end
  end
end
