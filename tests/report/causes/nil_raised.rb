errors = {missing: KeyError}
error = errors[:mising]
raise error
