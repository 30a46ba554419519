limit = :high
limit > 3
