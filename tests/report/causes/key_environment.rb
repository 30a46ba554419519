def port = ENV["SHOP_PORT"].strip.to_i

puts port
