text = "plain\n" * 40 + "password=#{"ab" * 3} caf\xE9 noir\n"
text.split(/\n/)
