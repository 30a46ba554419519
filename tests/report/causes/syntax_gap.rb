puts area (3, 4)
