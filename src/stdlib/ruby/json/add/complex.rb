# Complex to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Complex,
  fields: ->(number) { { "r" => number.real, "i" => number.imag } },
  create: ->(fields) { Complex(fields["r"], fields["i"]) }
)
