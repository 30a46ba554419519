# Builds nodes that are written as JSON.
require "psych"
require "psych/json/layout"

module Psych
  module JSON
    class TreeBuilder < Psych::TreeBuilder
      include Layout
    end
  end
end
