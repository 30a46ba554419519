puts File.read("file_mispelt.rb")
