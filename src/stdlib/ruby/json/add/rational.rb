# Rational to JSON and back, for `create_additions`.
require "json/addition"

JSON::Addition.define(
  Rational,
  fields: ->(number) { { "n" => number.numerator, "d" => number.denominator } },
  create: ->(fields) { Rational(fields["n"], fields["d"]) }
)
