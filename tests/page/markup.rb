# Fails with markup in every place from which text reaches a page.
TAG = %q(</title></style></code></pre>"'><img src=x id=planted><script>document.title=1</script>&lt;)

Pair = Struct.new(:left, TAG.to_sym)
Point = Data.define(:x)

class Loud
  def inspect = "<b id=planted>#{TAG * 3}</b>"
end

class Plain
  def initialize = @text = TAG
end

class MarkupError < StandardError
  def detailed_message(**) = "#{TAG}\n#{TAG}"
end

class Shelf
  def look(text, *rest, key:, **more, &block) # </div><img src=x id=planted>
    symbol, pattern, range = TAG.to_sym, Regexp.new(Regexp.escape(TAG)), TAG..TAG
    nested = { TAG => [TAG, { TAG.to_sym => Set[TAG] }], [TAG] => Plain.new }
    objects = [Pair.new(TAG, TAG), Point.new(TAG), Loud.new, RuntimeError.new(TAG)]
    odd = ["\xFF<i id=planted>\0\u202E", TAG.encode("UTF-16LE"), TAG.b, TAG * 40, "W" * 300]
    named = Class.new.set_temporary_name("<i id=planted>").new
    prices = { "<i id=planted>" => 1 }
    prices["<i id=planted >"] + text.size + "<img src=x id=planted>".size
  end

  define_method(TAG) { look(TAG, TAG, key: TAG, TAG.to_sym => TAG) {} }
end

begin
  begin
    raise ArgumentError, TAG, [TAG]
  rescue ArgumentError
    raise MarkupError
  end
rescue MarkupError
  eval("Shelf.new.send(TAG) # #{TAG}", binding, TAG)
end
