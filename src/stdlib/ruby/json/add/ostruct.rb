# OpenStruct to JSON and back, for `create_additions`.
require "json/addition"
require "ostruct"

JSON::Addition.define(
  OpenStruct,
  fields: ->(struct) { { "t" => struct.to_h } },
  create: ->(fields) { new(fields["t"] || fields[:t]) }
)
