# frozen_string_literal: true

# Reports of errors that a test runner or a framework rescues. docs/runners.md has the interface.
#
# A failure is *captured* while its values still stand: it becomes text, and `--debug` stops at it.
# It is *published* once the runner has decided that it counts. That prints it to stderr, unless the
# runner may show it on the terminal: then it waits for the runner's formatter to *claim* it. What
# no formatter has claimed is printed at exit, so an unknown formatter cannot lose a report.

module Balas
  module Failures
    # How many errors a test holds, in case it fails.
    MOST_HELD = 3
    # Asked now, since a failing test's mocks are still in place when it is captured.
    STDOUT_IS_TERMINAL = STDOUT.tty?
    STDERR_IS_TERMINAL = STDERR.tty?
    VARIABLE_NAMES = Kernel.instance_method(:instance_variables)
    VARIABLE = Kernel.instance_method(:instance_variable_get)
    ASSERTION = /\ARSpec::(?:Expectations|Mocks)::|::Assertion(?:FailedError)?\z/
    private_constant(*constants)

    # A run that passes never loads these.
    autoload :Ledger, "balas/failures/ledger"
    autoload :Report, "balas/failures/report"

    @ledger = nil
    @plain_tests = []
    @held = {}.compare_by_identity
    at_exit { @ledger&.close }

    class << self
      # Captures an error and publishes it. Returns nil if there is nothing to report.
      def report(error, key: nil, **details)
        publish(capture(error, **details), key: key)
      end

      # `fixtures` may be a Proc, which is asked again for each error at the prompt.
      def capture(error, title:, test: nil, fixtures: {}, assertion: false, again: nil,
                  request: false)
        return unless reportable?(error)

        safely do
          values = named(fixtures)
          Native.focus(error, test, values, assertion) do |place|
            next unless place || (test && !request) || SyntaxError === error

            report = Report.new(error, title.to_s, place, values.size, is_test: !request)
            describe(report, error)
            stop(report, error, test, fixtures, again) if stops?
            report
          end
        end
      end

      # With a key, the report may wait for `claim`.
      def publish(report, key: nil)
        ledger.add(report, (key if inline?)) if report
        report
      end

      # The next report that waits under a key, while `showing_on` a terminal.
      def claim(key)
        ledger.claim(key) if @is_showing
      end

      # Lets the block claim reports if `output` is a terminal, and so not one of a runner's files.
      def showing_on(output)
        before = @is_showing
        @is_showing = inline? && terminal?(output)
        yield
      ensure
        @is_showing = before
      end

      # Keeps the report of an error that the running test may expect, to show only if it fails.
      def hold(error, title:, test: nil, fixtures: {})
        held = @held[Thread.current]
        return unless held && held.size < MOST_HELD && reportable?(error)

        safely do
          values = named(fixtures)
          Native.focus(error, test, values, false) do |place|
            next unless place && held.none? { |other| other.error.equal?(error) }

            held << Report.new(error, title, place, values.size).render(error, [])
          end
        end
        nil
      end

      def report_request(error, title:, **details)
        return if Native.told?(error)
        return hold(error, title: title, **details) if @held.key?(Thread.current)

        report = report(error, title: title, request: true, **details) or return
        Native.mark_told(error)
        Native.write(report.reminder) if report.repeat? && Native.text?
        report
      end

      def test_started
        @held[Thread.current] = []
      end

      def test_finished
        @held.delete(Thread.current)
      end

      # Whether a report on stderr takes the place of a backtrace that would go to `log`.
      def replaces?(log) = Native.text? && STDERR_IS_TERMINAL && terminal?(log)

      # Whether the error is a failed assertion of a library that is known.
      def assertion?(error) = ASSERTION.match?(error.class.name)

      def reported?(error) = Native.told?(error)

      # An object's instance variables, without those that match a pattern.
      def variables_of(object, except:)
        names = VARIABLE_NAMES.bind_call(object).grep_v(except)
        names.to_h { |name| [name, VARIABLE.bind_call(object, name)] }
      end

      # Runs the block once a file whose path ends so has been required.
      def when_loaded(ending, &block)
        action = -> { safely(&block) }
        loaded = $LOADED_FEATURES.any? { |path| path.end_with?(ending) }
        loaded ? action.call : Native.await(ending, action)
      end

      # A fault in reporting, as with a version that is not understood, must not change the run.
      def safely
        yield
      rescue StandardError, ScriptError => fault
        Native.write("balas: no report: #{fault.full_message}") if $DEBUG
        nil
      end

      # The environment that gives a child process this one's `--trace` and `--debug`.
      def environment
        { "BALAS_TRACE" => Native.trace_option, "BALAS_DEBUG" => ("1" if stops?) }.compact
      end

      # The block tells whether the user has turned the runner's colours off.
      def plain_if(&test) = @plain_tests << test

      def plain? = @plain_tests.any? { |test| safely(&test) }

      def inline? = Native.text? && STDOUT_IS_TERMINAL

      private

      def ledger = @ledger ||= Ledger.new

      def named(fixtures) = (Proc === fixtures ? fixtures.call : fixtures).transform_keys(&:to_sym)

      def stops? = Native.stops? && !Native.detached?

      def terminal?(stream) = stream.respond_to?(:tty?) && stream.tty?

      def reportable?(error)
        return false if Native.off? && !stops?

        Exception === error && !(SystemExit === error || SignalException === error)
      end

      def describe(report, error)
        related = @held[Thread.current]&.slice!(0..) || []
        return if ledger.folds?(report) && !stops?

        report.render(error, related)
      end

      # A hook that fails for a whole group gives the same error to each of its tests.
      def stop(report, error, test, fixtures, again)
        return if error.equal?(@last_stop)

        @last_stop = error
        report.print
        adopt = lambda do |later|
          safely { Native.adopt(later, test, named(fixtures), assertion?(later)) }
        end
        Native.stop(error, binding_of(test), again, adopt)
      rescue SystemExit => ending
        # A server would rescue it, and carry on.
        Thread.main.raise(ending) unless Thread.current == Thread.main
        raise
      end

      # Where the prompt stands if the failure has no frames, as with a mock that was never called.
      def binding_of(test)
        return TOPLEVEL_BINDING if nil.equal?(test)

        BasicObject.instance_method(:instance_exec).bind_call(test, &TOPLEVEL_BINDING.eval(<<~RUBY))
          proc { ::Kernel.binding }
        RUBY
      end
    end
  end
end
