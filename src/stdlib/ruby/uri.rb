# URI: parsing, building and joining Uniform Resource Identifiers.
module URI
  VERSION = "1.0.3"

  class Error < StandardError
  end

  class InvalidURIError < Error
  end

  class InvalidComponentError < Error
  end

  class BadURIError < Error
  end
end

require "uri/parsers"
require "uri/components"
require "uri/references"
require "uri/schemes"
require "uri/mail_addresses"
require "uri/forms"

module URI
  DEFAULT_PARSER = RFC3986_PARSER = RFC3986_Parser.new
  RFC2396_PARSER = RFC2396_Parser.new
  Parser = RFC3986_Parser

  @schemes = [File, FTP, HTTP, HTTPS, LDAP, LDAPS, MailTo, WS, WSS].to_h { |type| [type.name[5..].upcase, type] }

  class << self
    def register_scheme(scheme, type) = @schemes[scheme.to_s.upcase] = type
    def scheme_list = @schemes.dup
    def for(scheme, *parts, default: Generic) = @schemes.fetch(scheme.to_s.upcase, default).new(scheme, *parts)

    def parse(text) = DEFAULT_PARSER.parse(text)
    def split(text) = DEFAULT_PARSER.split(text)
    def join(*uris) = DEFAULT_PARSER.join(*uris)
    def extract(text, schemes = nil, &block) = RFC2396_PARSER.extract(text, schemes, &block)
    def regexp(schemes = nil) = RFC2396_PARSER.make_regexp(schemes)

    # The obsolete constants, such as URI::UNSAFE and URI::REGEXP, are the older parser's.
    def const_missing(name)
      { REGEXP: RFC2396_REGEXP, PATTERN: RFC2396_REGEXP::PATTERN }[name] || RFC2396_PARSER.regexp[name] || super
    end
  end
end

module Kernel
  def URI(uri) = URI::DEFAULT_PARSER.join(uri)
  module_function :URI
end
