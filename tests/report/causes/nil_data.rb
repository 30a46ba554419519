require "json"

city = JSON.parse('{"city": null}')["city"]
puts "in " + city
