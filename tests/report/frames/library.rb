require "csv"

def rows(text) = CSV.parse(text)

rows("a,\"b\n")
