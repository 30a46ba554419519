# Ripper's tokens, and its tree for calls and blocks.
require "ripper"

# `p`, with the line broken after a comma.
def show(value) = puts(value.inspect.scan(/\S.{0,90}(?:,(?= )|\z)/))

show Ripper.lex("a.b(:c) { |d| \"e\#{1}\" } # f\n").map { _1[1] }
#=> [:on_ident, :on_period, :on_ident, :on_lparen, :on_symbeg, :on_ident, :on_rparen, :on_sp,
#=> :on_lbrace, :on_sp, :on_op, :on_ident, :on_op, :on_sp, :on_tstring_beg, :on_tstring_content,
#=> :on_embexpr_beg, :on_int, :on_embexpr_end, :on_tstring_end, :on_sp, :on_rbrace, :on_sp,
#=> :on_comment]
p Ripper.tokenize("x = <<~A\n  text\nA\ny").join #=> "x = <<~A\n  text\nA\ny"
show Ripper.sexp("a(1).b c")
#=> [:program, [[:command_call, [:method_add_arg, [:fcall, [:@ident, "a", [1, 0]]], [:arg_paren,
#=> [:args_add_block, [[:@int, "1", [1, 2]]], false]]], [:@period, ".", [1, 4]], [:@ident, "b",
#=> [1, 5]], [:args_add_block, [[:vcall, [:@ident, "c", [1, 7]]]], false]]]]
show Ripper.sexp("a { @b + 2 }")
#=> [:program, [[:method_add_block, [:method_add_arg, [:fcall, [:@ident, "a", [1, 0]]], []],
#=> [:brace_block, nil, [[:binary, [:var_ref, [:@ivar, "@b", [1, 4]]], :+, [:@int, "2", [1,
#=> 9]]]]]]]]
p Ripper.sexp("a(") #=> nil

show Ripper.sexp("(a && 1) ? 2 : 3")
#=> [:program, [[:ifop, [:paren, [[:binary, [:vcall, [:@ident, "a", [1, 1]]], :"&&", [:@int,
#=> "1", [1, 6]]]]], [:@int, "2", [1, 11]], [:@int, "3", [1, 15]]]]]
p Ripper.tokenize("alias ab cd") #=> ["alias", " ", "ab", " ", "cd"]
p Ripper.lex("=begin\na\n=end\n?a").map { _1[1] }
#=> [:on_embdoc_beg, :on_embdoc, :on_embdoc_end, :on_CHAR]

class Keywords < Ripper::Filter
  def on_kw(word, found) = found << [word, lineno, column, state.to_s]
end
p Keywords.new("if a\n  b if c\nend").parse([])
#=> [["if", 1, 0, "BEG"], ["if", 2, 4, "BEG|LABEL"], ["end", 3, 0, "END"]]
