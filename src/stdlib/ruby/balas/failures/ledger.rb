# frozen_string_literal: true

module Balas
  module Failures
    # The failures of a run: which fold into which, and which still wait to be shown.
    class Ledger
      # A runner keeps every error to the end. The first few keep their frames, for a formatter that
      # calls `Exception#report`. Each later one keeps them until the next failure.
      KEPT_WHOLE = 10

      def initialize
        @pid = $$
        @originals = {}
        @waiting = {}
        @total = 0
      end

      def folds?(report)
        own_process!
        !Native.json? && @originals.key?(report.site)
      end

      # Prints a report, or with a key keeps it for `claim`.
      def add(report, key)
        if folds?(report)
          report.fold_into(@originals[report.site])
        elsif !Native.json?
          @originals[report.site] = report
        end
        key ? (@waiting[key] ||= []) << report : report.print
        error = report.release
        lighten(error) if report.test?
      end

      # A report can be claimed again, since a runner may have two formatters on the terminal.
      def claim(key)
        reports = @waiting[key] or return
        reports.shift while reports.size > 1 && reports.first.shown?
        reports.first
      end

      def close
        own_process!
        @waiting.each_value { |reports| reports.each(&:print) }
        folded = @originals.each_value.select { |report| report.count > 1 }
        Native.write("\n#{folded.map(&:tally).join}") if Native.text? && !folded.empty?
      end

      private

      # A forked child has failures of its own.
      def own_process!
        initialize unless @pid == $$
      end

      def lighten(error)
        return if (@total += 1) <= KEPT_WHOLE || error.equal?(@latest)

        Failures.safely do
          # With `--backtrace-args` the lines are made from the values.
          @latest&.backtrace
          @latest&.drop_frames
        end
        @latest = error
      end
    end
    private_constant :Ledger
  end
end
