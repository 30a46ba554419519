# A handler that lists the events that it gets, as names and arguments, to be sent again later.
require "psych"

module Psych
  module Handlers
    class Recorder < Handler
      def events = @events ||= []

      EVENTS.each do |name|
        define_method(name) { |*arguments| events << [name, arguments] }
      end
    end
  end
end
