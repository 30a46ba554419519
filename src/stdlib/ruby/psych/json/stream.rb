# Writes objects to an IO as YAML documents that hold JSON, one by one.
require "psych"
require "psych/json/layout"

module Psych
  module JSON
    class Stream < Visitors::JSONTree
      class Emitter < Psych::Stream::Emitter
        include Layout
      end

      extend Streaming::ClassMethods
      include Streaming
    end
  end
end
