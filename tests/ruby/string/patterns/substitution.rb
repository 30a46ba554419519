# sub and gsub with text, templates, tables and blocks.
p "hello".sub("l", "L"), "hello".gsub(/l/, "L"), "hé".gsub("", "-"), "abc".gsub(/b*/, "x"), "a.b".gsub(".", "\\0\\0")
#=> "heLlo"
#=> "heLLo"
#=> "-h-é-"
#=> "xaxxcx"
#=> "a..b"
p "ab cd".gsub(/(\w)(\w)/, '\2\1'), "ab".sub(/(?<x>b)/, '[\k<x>]'), "abc".sub(/b/, %q(<\`|\'|\&|\\\\|\z>))
#=> "ba dc"
#=> "a[b]"
#=> "a<a|c|b|\\|\\z>c"
p "cat".gsub(/[at]/, "a" => 4), "a1b2".gsub(/(\d)/) { $1.to_i * 2 }, $~[0], "ab".gsub(/./).with_index { |c, i| c * i }
#=> "c4"
#=> "a2b4"
#=> "2"
#=> "b"
text = +"aa"
p text.sub!(/x/, ""), text.gsub!("a", "é"), text
#=> nil
#=> "éé"
#=> "éé"
p((text.gsub(/é/) { text << "!" } rescue $!), ("a".freeze.sub!(/x/, "") rescue $!), ("a".sub(/a/, '\k<n>') rescue $!))
#=> #<RuntimeError: string modified>
#=> #<FrozenError: can't modify frozen String: "a">
#=> #<IndexError: undefined group name reference: n>
p "a-b".b.sub("-", "é").encoding, ("é-".sub("-", "\xFF".b) rescue $!)
#=> #<Encoding:UTF-8>
#=> #<Encoding::CompatibilityError: incompatible character encodings: UTF-8 and BINARY (ASCII-8BIT)>
