def digest(rows, text, ring, table, number) = raise("enough")

digest((1..100_000).to_a, "z" * 1_000_000, [].tap { it << it }, (1..999).to_h { [it, it.to_s] }, 7**9999)
