require "json"
JSON.parse("data_file_name.rb")
