# The sizes and ranges of C's types on this machine.
require "rbconfig"

module RbConfig
  directives = {
    "char" => "c", "short" => "s!", "int" => "i!", "long" => "l!", "long long" => "q!",
    "size_t" => "J", "void*" => "J", "float" => "f", "double" => "d",
    "int8_t" => "c", "int16_t" => "s", "int32_t" => "l", "int64_t" => "q",
    "uint8_t" => "C", "uint16_t" => "S", "uint32_t" => "L", "uint64_t" => "Q",
    "intptr_t" => "j", "uintptr_t" => "J", "ptrdiff_t" => "j", "ssize_t" => "j",
    "off_t" => "q", "time_t" => "q"
  }
  SIZEOF = directives.transform_values { [0].pack(_1).bytesize }.freeze

  names = {
    "CHAR" => "char", "SHRT" => "short", "INT" => "int", "LONG" => "long", "LLONG" => "long long",
    "INT8" => "int8_t", "INT16" => "int16_t", "INT32" => "int32_t", "INT64" => "int64_t",
    "INTPTR" => "intptr_t"
  }
  limits = names.flat_map do |name, type|
    half = 1 << (SIZEOF[type] * 8 - 1)
    [["#{name}_MIN", -half], ["#{name}_MAX", half - 1], ["U#{name}_MAX", half * 2 - 1]]
  end
  LIMITS = {
    "FIXNUM_MAX" => 2**62 - 1,
    "FIXNUM_MIN" => -2**62,
    "SIZE_MAX" => 256**SIZEOF["size_t"] - 1,
    **limits.to_h
  }.freeze
end
