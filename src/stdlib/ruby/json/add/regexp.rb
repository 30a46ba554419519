# Regexp to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Regexp,
  fields: ->(regexp) { { "o" => regexp.options, "s" => regexp.source } },
  create: ->(fields) { new(fields["s"], fields["o"]) }
)
