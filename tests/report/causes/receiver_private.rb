class Safe
  private

  def code = 7
end
Safe.new.code
