require "rbconfig/sizeof"
p RbConfig::SIZEOF.values_at("int", "uint16_t", "intptr_t", "off_t") #=> [4, 2, 8, 8]
p RbConfig::LIMITS.values_at("INTPTR_MAX", "UINTPTR_MAX", "INT8_MIN")
#=> [9223372036854775807, 18446744073709551615, -128]
