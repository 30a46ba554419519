def show(names)
  names.each |name|
    puts name
  end
end
