# frozen_string_literal: true

module Balas
  module Failures
    # One failure, as text.
    class Report
      # The deepest that a runner indents a report.
      INDENT = 8
      SNIPPET = /^[ ]*(?:\e\[[\d;]*m| )*╭/
      # A report lists twenty fixtures, and then counts the rest.
      MOST_FIXTURE_LINES = 21

      # `error` is nil once the report is published.
      attr_reader :error, :site, :count, :text

      def initialize(error, title, place, fixture_count, is_test: false)
        @error = error
        @raw_title = title
        @place = place
        @site = [error.class, place || error.backtrace&.first || title]
        @fixture_count = fixture_count
        @is_test = is_test
        @count = 1
      end

      # The error must be in focus. `related` are the reports of the errors that led to it.
      def render(error, related)
        @title = Native.plain(error, @raw_title)
        own = Failures.inline? ? Native.render_inline(error, INDENT) : Native.render(error, @title)
        own = without_colour(own) if Native.text? && Failures.plain?
        @body = [body_of(own), *related.map(&:text)].join if Failures.inline?
        own = without_colour(own) if Failures.inline? && !STDERR_IS_TERMINAL
        own = (Native.text? ? "#{summary}, as reported above.\n" : "") if Native.told?(error)
        @text = [(heading if Native.text?), own, *related.map(&:text)].join
        self
      end

      # Lets go of the error, and gives it.
      def release
        @error.tap { @error = nil }
      end

      def fold_into(original)
        @original = original
        @text = @body = nil
        original.count += 1
      end

      def test? = @is_test

      def repeat? = !@original.nil?

      # Whether a runner has shown it in its own output.
      def shown? = @is_shown

      def print
        Native.write(@text) if @text && !@is_printed && !@is_shown
        @is_printed = true
      end

      # What stands under the runner's own message, given the backtrace that it would have shown.
      def lines_instead_of(backtrace)
        @is_shown = true
        return [*backtrace, "(#{@original.folding_note})"] if repeat?

        [*(backtrace unless @body.match?(SNIPPET) && @place), *@body.lines(chomp: true)]
      end

      # One line for a repeat, where no runner lists it.
      def reminder
        "#{@original.summary} again (#{@original.count} times), as reported above.\n"
      end

      def tally
        "#{summary}: #{count} failures, reported once under \"#{@title}\".\n"
      end

      protected

      attr_writer :count

      def summary = [@site.first, @place].compact.join(" at ")

      def folding_note = "fails where \"#{@title}\" does: see its report"

      private

      def heading = "\n── #{@title} ──\n"

      def without_colour(text) = text.gsub(/\e\[[\d;]*m/, "")

      # The runner prints the class and the message itself.
      def body_of(text)
        start = text.index(SNIPPET)
        start ? text[start..] : text.lines.last([@fixture_count, MOST_FIXTURE_LINES].min).join
      end
    end
    private_constant :Report
  end
end
