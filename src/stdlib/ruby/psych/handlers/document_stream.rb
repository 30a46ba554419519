# A tree builder that hands each document to a block as soon as it is complete, and keeps none.
require "psych"

module Psych
  module Handlers
    class DocumentStream < TreeBuilder
      def initialize(&on_document)
        super()
        @on_document = on_document
      end

      def end_document(implicit_end = !streaming?)
        document = super
        root&.children&.clear
        @on_document.call(document)
      end
    end
  end
end
