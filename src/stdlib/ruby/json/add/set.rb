# Set to JSON and back, for `create_additions`.
require "json/addition"
require "set"

JSON::Addition.define(
  Set,
  fields: ->(set) { { "a" => set.to_a } },
  create: ->(fields) { new(fields["a"]) }
)
