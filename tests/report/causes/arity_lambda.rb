double = ->(n) { n * 2 }
double.call(1, 2)
