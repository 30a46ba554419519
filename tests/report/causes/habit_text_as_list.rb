"abcdef".each_slice(2)
