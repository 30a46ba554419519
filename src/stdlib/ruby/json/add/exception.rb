# Exception to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Exception,
  fields: ->(error) { { "m" => error.message, "b" => error.backtrace } },
  create: ->(fields) { new(fields["m"]).tap { _1.set_backtrace(fields["b"]) } }
)
