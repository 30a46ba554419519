class Refused < StandardError
  def message = "the card was refused\nTry another."
  def detailed_message(**) = "#{super} [E42]"
end

raise Refused
