# frozen_string_literal: true

# Run `balas -S rubocop` in examples/rubocop to see what is wrong here, and add `-A` to mend it.
def greeting(name)
  unused = name.size
  return "Hello, " + name
end

puts greeting( 'world')
