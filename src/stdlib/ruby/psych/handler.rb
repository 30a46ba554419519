# The receiver of a parser's events. This one ignores them all; a subclass takes those it wants.
require "psych"

module Psych
  class Handler
    DumperOptions = Struct.new(:line_width, :indentation, :canonical) do
      def initialize = super(0, 2, false)
    end
    OPTIONS = DumperOptions.new

    EVENTS = %i[alias empty end_document end_mapping end_sequence end_stream scalar start_document
                start_mapping start_sequence start_stream].freeze

    def start_stream(encoding) = nil
    def end_stream = nil
    def start_document(version, tag_directives, implicit) = nil
    def end_document(implicit) = nil
    def start_sequence(anchor, tag, implicit, style) = nil
    def end_sequence = nil
    def start_mapping(anchor, tag, implicit, style) = nil
    def end_mapping = nil
    def scalar(value, anchor, tag, plain, quoted, style) = nil
    def alias(anchor) = nil
    def empty = nil
    def event_location(start_line, start_column, end_line, end_column) = nil
    def streaming? = false
  end
end
