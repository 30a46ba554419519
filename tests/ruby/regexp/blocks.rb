# Unicode's blocks, and the properties of what is no character.
p "aβc語".scan(/\p{InGreekAndCoptic}|\p{In_CJK_Unified_Ideographs}/) #=> ["β", "語"]
p "aéb"[/\p{InLatin-1 Supplement}/], "aéb"[/\P{InBasicLatin}/] #=> "é"
#=> "é"
p "a😀"[/[\p{InEmoticons}]/] #=> "😀"
p "a\u{2fe0}".index(/\p{InNoBlock}/) #=> 1
p "aé".match?(/\p{Cs}|\p{Surrogate}|\p{InLowSurrogates}/), "é".match?(/\P{Cs}/) #=> false
#=> true
p "a\u0378\ue000".scan(/\p{Unknown}/).map(&:ord) #=> [888, 57344]
p "a\u0300".index(/\p{Inherited}/) #=> 1
p((Regexp.new('\p{InNowhere}') rescue $!.class)) #=> RegexpError
