# frozen_string_literal: true

# WEBrick, whose log is given the errors that no Rack middleware has rescued.

require "balas/failures/requests"

module Balas
  module Failures
    module WEBrick
      module Log
        def error(entry)
          return super unless Exception === entry && error?

          super unless Requests.report(entry, Failures.safely { Requests.env_of(entry) }, @log)
        end
      end

      ::WEBrick::BasicLog.prepend(Log)
    end
  end
end
