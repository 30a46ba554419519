# Writes objects to an IO as YAML documents, one by one.
require "psych"

module Psych
  class Stream < Visitors::YAMLTree
    # Ends every document with `...`, so that a reader knows at once that it is complete.
    class Emitter < Psych::Emitter
      def streaming? = true
      def end_document(_implicit = false) = super(false)
    end

    extend Streaming::ClassMethods
    include Streaming
  end
end
