def clean(paths) = paths.compact!.sort
clean(%w[b a])
