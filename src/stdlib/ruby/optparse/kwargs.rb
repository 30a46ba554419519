# Declaring an option for each keyword that a method takes.
require "optparse"

class OptionParser
  # The values go into `options`. `details` has further arguments for `on`, by keyword.
  def define_by_keywords(options, method, **details)
    method.parameters.each do |kind, name|
      next unless kind == :key || kind == :keyreq

      placeholder = kind == :key ? "[#{name.upcase}]" : name.upcase
      define("--#{name}=#{placeholder}", *details[name]) { |value| options[name] = value }
    end
    options
  end
end
