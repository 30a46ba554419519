class Dog < Animal
end

class Animal
end
