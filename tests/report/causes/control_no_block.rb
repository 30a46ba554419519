def twice = yield * 2
twice
