SIZES = [1, 2].freeze
SIZES << 3
