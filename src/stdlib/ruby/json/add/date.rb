# Date to JSON and back, for `create_additions`.
require "json/addition"
require "date"

JSON::Addition.define(
  Date,
  fields: lambda do |date|
    { "y" => date.year, "m" => date.month, "d" => date.day, "sg" => date.start }
  end,
  create: ->(fields) { civil(*fields.values_at("y", "m", "d", "sg")) }
)
