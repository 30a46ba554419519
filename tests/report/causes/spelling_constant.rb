module Shop
  class Invoice; end
end

Shop::Invioce.new
