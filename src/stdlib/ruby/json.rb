# Parsing and generating JSON.
module JSON
  require "json/native"

  # The version that comes with Ruby 3.4, whose interface and messages this follows.
  VERSION = "2.9.1".freeze
  JSON_LOADED = true

  NaN = Float::NAN
  Infinity = Float::INFINITY
  MinusInfinity = -Infinity

  class JSONError < StandardError; end
  class ParserError < JSONError; end
  class NestingError < ParserError; end
  class CircularDatastructure < NestingError; end
  class MissingUnicodeSupport < JSONError; end

  class GeneratorError < JSONError
    attr_reader :invalid_object

    def initialize(message = nil, invalid_object = nil)
      super(message)
      @invalid_object = invalid_object
    end

    def detailed_message(...)
      invalid_object.nil? ? super : "#{super}\nInvalid object: #{invalid_object.inspect}"
    end
  end
  UnparserError = GeneratorError

  require "json/state"
  require "json/parser"
  autoload :GenericObject, "json/generic_object"

  PRETTY = { indent: "  ", space: " ", object_nl: "\n", array_nl: "\n" }.freeze
  private_constant :Native, :PRETTY

  class << self
    attr_accessor :create_id, :dump_default_options, :load_default_options,
                  :unsafe_load_default_options

    def [](object, options = nil)
      text = String.try_convert(object)
      text ? parse(text, options) : generate(object, options)
    end

    def state = State
    def parser = Parser
    def generator = Ext::Generator
    def create_pretty_state = State.new(PRETTY)
    def create_fast_state = State.new(max_nesting: false)
    def iconv(to, from, text) = text.encode(to, from)

    def deep_const_get(path)
      Object.const_get(path)
    rescue NameError => error
      raise ArgumentError, "can't get const #{path}: #{error.message}"
    end

    private

    def load_with(source, visitor, options)
      unless source.respond_to?(:to_str)
        source = source.to_io if source.respond_to?(:to_io)
        source = source.read if source.respond_to?(:read)
      end
      source = "null" if options[:allow_blank] && (source.nil? || source == "")
      value = parse(source, options)
      recurse_proc(value, &visitor) if visitor
      value
    end
  end

  self.create_id = "json_class"
  self.dump_default_options = { max_nesting: false, allow_nan: true }
  self.load_default_options = { allow_nan: true, allow_blank: true, create_additions: nil }
  self.unsafe_load_default_options = {
    max_nesting: false, allow_nan: true, allow_blank: true, create_additions: true
  }

  module_function

  def parse(source, options = nil) = Parser.new(source, options).parse

  def parse!(source, options = nil)
    JSON.parse(source, { max_nesting: false, allow_nan: true, **options })
  end

  def load_file(path, options = nil)
    JSON.parse(File.read(path, encoding: Encoding::UTF_8), options)
  end

  def load_file!(path, options = nil)
    JSON.parse!(File.read(path, encoding: Encoding::UTF_8), options)
  end

  def generate(object, options = nil) = State.from_state(options).generate(object)

  def fast_generate(object, options = nil)
    JSON.generate(object, { max_nesting: false, **options.to_h })
  end

  def pretty_generate(object, options = nil)
    JSON.generate(object, options.is_a?(State) ? options : PRETTY.merge(options.to_h))
  end

  def load(source, visitor = nil, options = nil)
    visitor, options = nil, visitor if options.nil? && visitor.is_a?(Hash)
    JSON.__send__(:load_with, source, visitor, { **JSON.load_default_options, **options })
  end

  def unsafe_load(source, visitor = nil, options = nil)
    JSON.__send__(:load_with, source, visitor, { **JSON.unsafe_load_default_options, **options })
  end

  # Yields every key and value within `value`, and then `value` itself.
  def recurse_proc(value, &visitor)
    children = value.is_a?(Hash) ? value.flatten : value
    children.each { JSON.recurse_proc(_1, &visitor) } if children.is_a?(Array)
    visitor.call(value)
  end

  # After the object come any of an IO, a limit on nesting, and options.
  def dump(object, *settings)
    options = settings.grep(Hash).reduce(JSON.dump_default_options, :merge)
    settings.grep(Integer) { options = options.merge(max_nesting: _1) }
    output = settings.find { _1.respond_to?(:write) || _1.respond_to?(:to_io) }
    State.new(options).generate(object, output.respond_to?(:to_io) ? output.to_io : output)
  rescue NestingError
    raise ArgumentError, "exceed depth limit"
  end

  alias restore load
  alias unparse generate
  alias fast_unparse fast_generate
  alias pretty_unparse pretty_generate
  module_function :restore, :unparse, :fast_unparse, :pretty_unparse
end

module Kernel
  private

  def JSON(object, options = nil) = JSON[object, options]

  def j(*objects)
    objects.each { puts JSON.generate(_1, allow_nan: true, max_nesting: false) }
    nil
  end

  def jj(*objects)
    objects.each { puts JSON.pretty_generate(_1, allow_nan: true, max_nesting: false) }
    nil
  end
end

class Class
  def json_creatable? = respond_to?(:json_create)
end

# Before Ruby 3.4 this library loaded `ostruct`, and gems of that time count on it.
autoload :OpenStruct, "ostruct"
