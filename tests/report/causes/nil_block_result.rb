[2, 3, 4].inject(0) { |sum, n| sum + n if n.even? }
