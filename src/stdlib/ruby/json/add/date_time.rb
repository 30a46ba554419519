# DateTime to JSON and back, for `create_additions`.
require "json/addition"
require "date"

JSON::Addition.define(
  DateTime,
  fields: lambda do |moment|
    {
      "y" => moment.year, "m" => moment.month, "d" => moment.day, "H" => moment.hour,
      "M" => moment.min, "S" => moment.sec, "of" => moment.offset.to_s, "sg" => moment.start
    }
  end,
  create: lambda do |fields|
    civil(*fields.values_at("y", "m", "d", "H", "M", "S"), fields["of"].to_r, fields["sg"])
  end
)
