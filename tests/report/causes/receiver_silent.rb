class Oven; end

Oven.new.superclass
