def show(title) = raise("bad title #{title.b}")

show("\e[2J\a\xFF\u202E")
