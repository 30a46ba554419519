# Heredocs: several on a line, nested, and with their indentation removed.
p [<<ONE, <<-'TWO'.upcase, 3] #=> ["  a 1\n", "  B \#{2}\\N\n", 3]
  a #{1}
ONE
  b #{2}\n
  TWO

p <<~TEXT #=> "  deeper\n\n  kept\n escaped\njoined here\n"
    deeper

  #{"  kept"}
  \ escaped
  joined \
  here
TEXT

p <<~OUTER #=> "a b c\nd\n"
  a #{<<~INNER.chomp} c
    b
  INNER
  d
OUTER

p(<<~TEXT #=> "chained"
  chained
TEXT
  .chomp)
p __LINE__ #=> 28
