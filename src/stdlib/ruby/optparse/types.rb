# The argument types that every OptionParser knows.
class OptionParser
  DefaultList = List.new

  class << self
    def top = DefaultList
    def accept(...) = top.accept(...)
    def reject(type) = top.reject(type)
  end

  digits = /\d+(?:_\d+)*/
  prefixed = /0(?:[0-7]+(?:_[0-7]+)*|b[01]+(?:_[01]+)*|x\h+(?:_\h+)*)/i
  real = /(?:#{digits}(?:\.#{digits}?)?|\.#{digits})(?:e[-+]?#{digits})?/i
  integer = lambda do |text, base = 0|
    text && (Integer(text, base, exception: false) || raise(InvalidArgument, text))
  end
  number = ->(text, base) { text.match?(/\A[^x]*[.e]/i) ? text.to_f : integer.call(text, base) }

  DecimalInteger = /\A[-+]?#{digits}\z/
  OctalInteger = /\A[-+]?(?:[0-7]+(?:_[0-7]+)*|#{prefixed})\z/
  DecimalNumeric = /\A[-+]?#{real}\z/

  module Acceptables
    DecimalInteger = OptionParser::DecimalInteger
    OctalInteger = OptionParser::OctalInteger
    DecimalNumeric = OptionParser::DecimalNumeric
  end

  accept(Object) { |text| text.nil? || text }
  accept(NilClass) { |text| text }
  accept(String, /.+/m) { |text| text }
  accept(Integer, /\A[-+]?(?:#{prefixed}|#{digits})\z/) { |text| integer.call(text) }
  accept(Float, DecimalNumeric) { |text| text&.to_f }
  accept(DecimalInteger) { |text| integer.call(text, 10) }
  accept(OctalInteger) { |text| integer.call(text, 8) }
  accept(DecimalNumeric) { |text| text && number.call(text, 0) }
  accept(Array) { |text| text&.split(",")&.map { |item| item unless item.empty? } }

  accept(Numeric, %r{\A[-+]?(?:#{prefixed}|#{real}(?:/#{real})?)\z}) do |text|
    text && (text.include?("/") ? Rational(*text.split("/")) : number.call(text, 0))
  end

  answers = CompletingHash.new
  %w[+ yes true].each { |word| answers[word] = true }
  %w[- no false nil].each { |word| answers[word] = false }
  accept(TrueClass, answers) { |answer| answer.nil? || answer }
  accept(FalseClass, answers) { |answer| answer || false }

  accept(Regexp) do |text|
    literal = text&.match(%r{\A/((?:\\.|[^\\])*)/([[:alpha:]]*)\z})
    flags = {
      "i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE,
      "x" => Regexp::EXTENDED, "n" => Regexp::NOENCODING
    }
    next text && Regexp.new(text) unless literal

    Regexp.new(literal[1], literal[2].chars.uniq.sum { |flag| flags.fetch(flag, 0) })
  end
end
