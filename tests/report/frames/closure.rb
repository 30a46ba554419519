def divider(divisor) = ->(n) { n / divisor }

divider(0).call(8)
