# BigDecimal to JSON and back, for `create_additions`.
require "json/addition"
require "bigdecimal"

JSON::Addition.define(
  BigDecimal,
  fields: ->(number) { { "b" => number._dump } },
  create: ->(fields) { _load(fields["b"]) }
)
