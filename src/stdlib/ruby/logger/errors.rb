# Logger's exceptions.
class Logger
  class Error < RuntimeError
  end

  class ShiftingError < Error
  end
end
