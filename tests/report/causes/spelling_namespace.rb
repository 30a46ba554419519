module Shop
  VAT = 0.2
end
class Shop::Bill
  def tax(net) = net * VAT
end
Shop::Bill.new.tax(10)
