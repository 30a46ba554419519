# The events of a YAML text. The native parser keeps to YAML 1.2, and refuses some layouts that Psych accepts;
# where only blanks that mean nothing are missing, they are added and the text is parsed again.
module Psych
  module Events
    QUOTED = /\A(?:"(?:[^"\\]|\\.)*+"|'(?:[^']|'')*+')/m

    class << self
      def of(text)
        mended = {}
        loop do
          events = Native.events(text)
          event, (complaint, *), line, column = events.last
          break without_added_newline(events, text) unless event == :error
          break events if mended[[complaint, line]]

          mended[[complaint, line]] = true
          text = with_blanks(text, complaint, line, column) or break events
        end
      end

      private

      def with_blanks(text, complaint, line, column)
        earlier = text.lines.first(line)
        start = earlier.sum(&:size)
        padding = " " * (column + earlier.map { _1[/\A[ ?:-]*/].size }.push(0).max + 1)
        case complaint
        when /\Acomments must be separated/ then text.dup.insert(start + column, " ")
        when /\Ainvalid indentation(?: in flow construct)?\z/ then text.dup.insert(start, padding)
        when /\Ainvalid indentation in quoted/
          quoted = QUOTED.match(text[start + column..]) or return
          text[0, start + column] + quoted[0].gsub("\n", "\n#{padding}") + quoted.post_match
        end
      end

      # A block scalar that ends the text ends in a newline only if the text does.
      def without_added_newline(events, text)
        _, (value, *, style) = events.reverse_each.find { |event, _| event == :scalar }
        return events unless style && style >= Nodes::Scalar::LITERAL

        last_line = text.rpartition("\n").last.lstrip
        value.chomp! if !last_line.empty? && value.end_with?("#{last_line}\n")
        events
      end
    end
  end

  private_constant :Events
end
