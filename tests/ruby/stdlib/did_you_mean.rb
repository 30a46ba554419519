# DidYouMean is there with no require, and `detailed_message` carries its suggestions.
def corrections
  yield
rescue NameError, KeyError, LoadError, NoMatchingPatternKeyError => error
  error.corrections
end

def full_name = nil
@first_name = "Ann"

p corrections { [].frist } #=> [:first]
p corrections { first_name } #=> [:@first_name]
p corrections { ful_name(1) } #=> [:full_name]
p corrections { 1.ful_name } #=> []
p corrections { File::Sta } #=> ["File::Stat"]
p corrections { {foo: 1}.fetch("foo") } #=> [":foo"]
p corrections { {name: 1} => {nam:} } #=> [":name"]
p corrections { require "ostrcut" } #=> ["ostruct"]
p DidYouMean::SpellChecker.new(dictionary: %i[first_name last_name name]).correct("frst_name")
#=> [:first_name, :last_name]

begin
  {apple: 1}.fetch(:appel)
rescue KeyError => error
  p error.message #=> "key not found: :appel"
  p error.detailed_message(highlight: false) #=> "key not found: :appel (KeyError)\nDid you mean?  :apple"
  p error.detailed_message(highlight: false, did_you_mean: false) #=> "key not found: :appel (KeyError)"
end

class UnknownCommand < StandardError; end
Commands = Struct.new(:error) do
  def corrections = %w[push pull]
end
DidYouMean.correct_error(UnknownCommand, Commands)
p UnknownCommand.new("pu").detailed_message(highlight: false)
#=> "pu (UnknownCommand)\nDid you mean?  push\n               pull"
