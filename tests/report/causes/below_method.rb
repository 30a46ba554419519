def main = greet("Bo")

main

def greet(name) = puts(name)
