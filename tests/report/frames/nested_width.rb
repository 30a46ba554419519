Shipment = Struct.new(:destination_address, :tracking_reference)
def send_off(shipment) = raise(IOError, "refused")
send_off(5.times.inject("x" * 50) { |inner, n| Shipment.new({ forwarding_instructions: inner }, n) })
