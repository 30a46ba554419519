# URI: parsing, building and joining Uniform Resource Identifiers.
module URI
  VERSION_CODE = "010003".freeze
  VERSION = "1.0.3".freeze

  class Error < StandardError
  end

  class InvalidURIError < Error
  end

  class InvalidComponentError < Error
  end

  class BadURIError < Error
  end
end

require "uri/syntax"
require "uri/older_syntax"
require "uri/components"
require "uri/assignment"
require "uri/references"
require "uri/proxies"
require "uri/schemes"
require "uri/mail_addresses"
require "uri/forms"

module URI
  DEFAULT_PARSER = RFC3986_PARSER = RFC3986_Parser.new
  RFC2396_PARSER = RFC2396_Parser.new

  @schemes = {
    "FILE" => File, "FTP" => FTP, "HTTP" => HTTP, "HTTPS" => HTTPS, "LDAP" => LDAP,
    "LDAPS" => LDAPS, "MAILTO" => MailTo, "WS" => WS, "WSS" => WSS
  }
  @parser_constants = {}

  class << self
    def register_scheme(scheme, type)
      @schemes[scheme.to_s.upcase] = type
    end

    def scheme_list = @schemes.dup

    def for(scheme, *parts, default: Generic)
      @schemes.fetch(scheme.to_s.upcase, default).new(scheme, *parts)
    end

    def parse(text) = DEFAULT_PARSER.parse(text)
    def split(text) = DEFAULT_PARSER.split(text)
    def join(*uris) = DEFAULT_PARSER.join(*uris)

    def extract(text, schemes = nil, &block)
      warn "URI.extract is obsolete", uplevel: 1 if $VERBOSE
      RFC2396_PARSER.extract(text, schemes, &block)
    end

    def regexp(schemes = nil)
      warn "URI.regexp is obsolete", uplevel: 1 if $VERBOSE
      RFC2396_PARSER.make_regexp(schemes)
    end

    # Chooses whose grammar URI::Parser, URI::HOST and their kin stand for.
    def parser=(parser = RFC3986_PARSER)
      @parser_constants.each_key { |name| remove_const(name) }
      @parser_constants = { Parser: parser.class, **parser.regexp }
      @parser_constants.update(older_modules) if parser.is_a?(RFC2396_Parser)
      @parser_constants.each { |name, value| const_set(name, value) }
    end

    # The obsolete constants, such as URI::UNSAFE and URI::REGEXP, are the older parser's.
    def const_missing(name)
      value = older_modules[name] || RFC2396_PARSER.regexp[name] or return super
      heir = value.is_a?(Module) ? value.name : "RFC2396_PARSER.regexp[#{name.inspect}]"
      warn "URI::#{name} is obsolete. Use #{heir} explicitly.", uplevel: 1 if $VERBOSE
      value
    end

    private

    def older_modules
      { REGEXP: RFC2396_REGEXP, PATTERN: RFC2396_REGEXP::PATTERN }
    end
  end

  self.parser = DEFAULT_PARSER
end

module Kernel
  def URI(uri) = URI::DEFAULT_PARSER.join(uri)
  module_function :URI
end
