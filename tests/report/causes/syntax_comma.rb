limits = {
  low: 1,
  mid: 2
  top: 3
}
