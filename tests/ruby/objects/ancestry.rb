# `super` follows the ancestors, and a call site notices when they change.
module Loud
  def speak = "#{super}!"
end

module Polite
  def speak = "please, #{super}"
end

class Animal
  def speak = "hello"
end

class Dog < Animal
  def speak = "woof #{super}"
end

def hear(animal) = animal.speak
dog = Dog.new
p hear(dog) #=> "woof hello"
Dog.prepend(Loud)
p hear(dog) #=> "woof hello!"
Loud.include(Polite)
p hear(dog) #=> "please, woof hello!"
Animal.prepend(Loud)
p hear(dog) #=> "please, woof please, hello!!"
p Dog.ancestors.first(6) #=> [Loud, Polite, Dog, Loud, Polite, Animal]
def dog.speak = super.upcase
p hear(dog) #=> "PLEASE, WOOF PLEASE, HELLO!!"
dog.singleton_class.undef_method(:speak)
p((hear(dog) rescue $!.class)) #=> NoMethodError
p((Polite.include(Loud) rescue $!)) #=> #<ArgumentError: cyclic include detected>
p [Dog < Animal, Animal < Dog, Dog < String, Animal.subclasses] #=> [true, false, nil, [Dog]]
