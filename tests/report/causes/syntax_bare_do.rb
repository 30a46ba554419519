def spin
  loop
    puts 1
  end
end
