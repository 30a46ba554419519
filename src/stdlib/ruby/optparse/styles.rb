# The words by which `OptionParser#on` can be told whether an option takes a value.
class OptionParser
  ArgumentStyle = {}

  spellings = { No: [:NONE, nil], Required: [:REQUIRED, true], Optional: [:OPTIONAL, false] }
  spellings.each do |kind, words|
    const_set("#{kind}Argument", words.freeze)
    const_set("#{kind.upcase}_ARGUMENT", words.first)
    words.each { |word| ArgumentStyle[word] = Switch.const_get("#{kind}Argument") }
  end
  ArgumentStyle.freeze
end
