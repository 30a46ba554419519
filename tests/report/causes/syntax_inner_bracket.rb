show(
  width(1,
        2),
  depth(3, 4,
  5
)
