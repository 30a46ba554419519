# Time to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Time,
  fields: ->(time) { { "s" => time.to_i, "n" => time.nsec } },
  create: ->(fields) { at(fields["s"], fields["n"] || fields["u"] * 1000, :nanosecond) }
)
