# A handler that writes its events to an IO as YAML text, a document at a time.
require "psych"

module Psych
  class Emitter < Handler
    UTF16 = { Nodes::Stream::UTF16LE => "UTF-16LE", Nodes::Stream::UTF16BE => "UTF-16BE" }.freeze
    private_constant :UTF16

    # These take effect at the first event.
    attr_accessor :line_width, :indentation, :canonical

    def initialize(io, options = OPTIONS)
      @io = io
      @line_width = options.line_width
      @indentation = options.indentation
      @canonical = options.canonical
    end

    def start_stream(encoding)
      unless encoding.is_a?(Integer)
        raise TypeError, "wrong argument type #{encoding.class} (expected Integer)"
      end

      @utf16 = UTF16[encoding]
      writer.start_stream
      write_out("\uFEFF") if @utf16
      self
    end

    def end_stream
      writer.end_stream
      write_out(writer.take_output)
    end

    def start_document(version, tag_directives, implicit)
      writer.start_document(version, tag_directives || [], implicit)
      self
    end

    def end_document(implicit)
      writer.end_document(implicit)
      write_out(writer.take_output)
    end

    def scalar(value, anchor, tag, plain, quoted, style)
      writer.scalar(value, quoted, anchor, tag, plain, style)
      self
    end

    %i[start_sequence start_mapping end_sequence end_mapping alias].each do |event|
      define_method(event) do |*arguments|
        writer.__send__(event, *arguments)
        self
      end
    end

    private

    def writer = @writer ||= Native::Writer.new(indentation, line_width, canonical)

    def write_out(text)
      @io.write(@utf16 ? text.encode(@utf16).force_encoding(Encoding::UTF_8) : text) if text != ""
      self
    end
  end
end
