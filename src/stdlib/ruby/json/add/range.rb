# Range to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Range,
  fields: ->(range) { { "a" => [range.begin, range.end, range.exclude_end?] } },
  create: ->(fields) { new(*fields["a"]) }
)
