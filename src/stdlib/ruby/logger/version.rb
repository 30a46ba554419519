# The release of Ruby's Logger whose behaviour this has.
class Logger
  VERSION = "1.6.6"
end
