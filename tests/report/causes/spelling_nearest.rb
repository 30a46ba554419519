class Card; end
[1].select { |crad| card > 1 }
