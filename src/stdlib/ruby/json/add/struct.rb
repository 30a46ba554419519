# Struct to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Struct,
  fields: lambda do |struct|
    raise JSON::JSONError, "Only named structs are supported!" unless struct.class.name

    { "v" => struct.values }
  end,
  create: ->(fields) { new(*fields["v"]) }
)
