# `rindex` skips between first bytes while they are rare, and searches in another way when they are not.
sparse = "ab#{"." * 5000}ac#{"." * 5000}a"
dense = "ab#{"a" * 5000}"
p [sparse.rindex("ab"), sparse.rindex("ac"), sparse.rindex("ad"), sparse.rindex("a"), sparse.rindex("")]
#=> [0, 5002, nil, 10004, 10005]
p [dense.rindex("ab"), dense.rindex("aa"), dense.rindex("ac"), dense.rindex("aa", 3), "a".rindex("aa")]
#=> [0, 5000, nil, 3, nil]
p ["éaé".rindex("é"), "éaé".rindex("é", 1), "éaé".rpartition("a")] #=> [2, 0, ["é", "a", "é"]]
