def shout(text) = text.upcase

user = { name: "Ada", city: "Oslo" }
name = user["name"]
shout(name)
