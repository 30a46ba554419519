def hook = proc { return 1 }
hook.call
