class Receipt
  def print
    print "total"
  end
end

Receipt.new.print
