# Symbol to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Symbol,
  fields: ->(symbol) { { "s" => symbol.to_s } },
  create: ->(fields) { fields["s"].to_sym }
)
