# ENV holds frozen strings, which children inherit.
ENV.replace("PATH" => ENV["PATH"], "COLOUR" => "red")
p [ENV["COLOUR"], ENV["COLOUR"].frozen?, `echo $COLOUR`] #=> ["red", true, "red\n"]
p [ENV.fetch("SHAPE", "round"), (ENV.fetch("SHAPE") rescue $!)]
#=> ["round", #<KeyError: key not found: "SHAPE">]
ENV.update("COLOUR" => "dish") { |_name, old, new| old + new }
p [ENV.except("PATH").to_a, ENV.key("reddish")] #=> [[["COLOUR", "reddish"]], "COLOUR"]
ENV["COLOUR"] = nil
p ENV.keys #=> ["PATH"]
p(((ENV["COUNT"] = 1) rescue $!)) #=> #<TypeError: no implicit conversion of Integer into String>
