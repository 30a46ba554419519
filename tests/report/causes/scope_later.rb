puts greeting
greeting = "hello"
