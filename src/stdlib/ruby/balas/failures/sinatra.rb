# frozen_string_literal: true

# Sinatra. An error is reported where Sinatra logs it, so its `dump_errors` setting rules both.

require "balas/failures/requests"

module Balas
  module Failures
    module Sinatra
      OWN_VARIABLES = /\A@(?:app|env|params|request|response|template_cache|pinned_response|
                             default_layout|preferred_extension|_.*)\z/x

      module Base
        private

        def dump_errors!(error)
          fixtures = { params: params, **Failures.variables_of(self, except: OWN_VARIABLES) }
          super unless Requests.report(error, env, env["rack.errors"], test: self, fixtures:)
        end
      end

      ::Sinatra::Base.prepend(Base)
    end
  end
end
