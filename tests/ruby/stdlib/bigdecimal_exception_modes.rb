# BigDecimal's exception modes turn infinities, NaN and lost digits into errors.
require "bigdecimal"

def outcome
  yield
rescue FloatDomainError => error
  error.message
end

huge = BigDecimal("1e400")
p [outcome { BigDecimal("NaN") }, outcome { huge.to_f }] #=> [NaN, Infinity]
BigDecimal.save_exception_mode do
  p BigDecimal.mode(BigDecimal::EXCEPTION_ALL, true) #=> 23
  p outcome { BigDecimal("NaN") } #=> "Computation results in 'NaN' (Not a Number)"
  p outcome { BigDecimal::INFINITY * -1 } #=> "Computation results to '-Infinity'"
  p outcome { BigDecimal(1) / 0 } #=> "Divide by zero"
  p outcome { huge.to_f } #=> "BigDecimal to Float conversion"
  p outcome { BigDecimal("1e9999999999999999999") } #=> "exponent overflow"
end
p BigDecimal.mode(BigDecimal::EXCEPTION_ALL) #=> 0
