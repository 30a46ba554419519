# Parsing and generating JSON.
module JSON
  require "json/native"
  require "json/state"

  # The version that comes with Ruby 3.4, whose interface and messages this follows.
  VERSION = "2.9.1"

  NaN = Float::NAN
  Infinity = Float::INFINITY
  MinusInfinity = -Infinity

  class JSONError < StandardError; end
  class ParserError < JSONError; end
  class NestingError < ParserError; end

  class GeneratorError < JSONError
    attr_reader :invalid_object

    def initialize(message = nil, invalid_object = nil)
      super(message)
      @invalid_object = invalid_object
    end
  end
  UnparserError = GeneratorError

  autoload :GenericObject, "json/generic_object"

  NO_OPTIONS = {}.freeze
  PRETTY = { indent: "  ", space: " ", object_nl: "\n", array_nl: "\n" }.freeze
  private_constant :Native, :NO_OPTIONS, :PRETTY

  class Parser
    attr_reader :source

    def initialize(source, options = nil)
      text = String.try_convert(source) or
        raise TypeError, "no implicit conversion of #{source.nil? ? "nil" : source.class} into String"
      @source = [Encoding::UTF_8, Encoding::BINARY].include?(text.encoding) ? text : text.encode(Encoding::UTF_8)
      @options = options ? with_hooks(options.to_hash) : NO_OPTIONS
    end

    def parse = Native.parse(@source, @options)

    private

    def with_hooks(options)
      object_class, array_class, decimal_class = options.values_at(:object_class, :array_class, :decimal_class)
      additions = options[:create_additions]
      raise NotImplementedError, "JSON's match_string is not supported by balas" if additions && options[:match_string]
      if additions && options[:symbolize_names]
        raise ArgumentError, "options :symbolize_names and :create_additions cannot be  used in conjunction"
      end

      on_object = proc do |pairs|
        object = object_class&.new || pairs
        pairs.each { |key, value| object[key] = value } if object_class
        additions ? created(pairs[options[:create_id] || JSON.create_id], object) : object
      end
      options.merge(on_object: (on_object if object_class || additions),
                    on_array: array_class && proc { |items| items.each_with_object(array_class.new) { _2 << _1 } },
                    on_decimal: decimal_class && decimal_class != Float && proc { decimal(decimal_class, _1) })
    end

    def created(class_name, object)
      return object unless class_name

      type = JSON.deep_const_get(class_name)
      type.json_creatable? ? type.json_create(object) : object
    end

    def decimal(type, text)
      maker = %i[try_convert new].find { type.respond_to?(_1) }
      maker ? type.public_send(maker, text) : Kernel.public_send(type.name, text)
    end
  end

  class << self
    attr_accessor :create_id, :dump_default_options, :load_default_options, :unsafe_load_default_options

    def [](object, options = nil) = object.respond_to?(:to_str) ? parse(object, options) : generate(object, options)
    def state = State
    def parser = Parser
    def generator = Ext::Generator
    def create_pretty_state = State.new(PRETTY)

    def deep_const_get(path)
      Object.const_get(path)
    rescue NameError => error
      raise ArgumentError, "can't get const #{path}: #{error.message}"
    end

    private

    def load_with(source, visitor, options)
      source = source.to_io if source.respond_to?(:to_io)
      source = source.read if source.respond_to?(:read) && !source.respond_to?(:to_str)
      source = "null" if options[:allow_blank] && (source.nil? || source == "")
      options = options.merge(create_additions: !options[:symbolize_names]) if options[:create_additions].nil?
      parse(source, options).tap { visit(_1, visitor) if visitor }
    end

    def visit(value, visitor)
      case value
      when Array then value.each { visit(_1, visitor) }
      when Hash then value.each { |pair| pair.each { visit(_1, visitor) } }
      end
      visitor.call(value)
    end
  end

  self.create_id = "json_class"
  self.dump_default_options = { max_nesting: false, allow_nan: true }
  self.load_default_options = { allow_nan: true, allow_blank: true, create_additions: nil }
  self.unsafe_load_default_options = { max_nesting: false, allow_nan: true, allow_blank: true, create_additions: true }

  module_function

  def parse(source, options = nil) = Parser.new(source, options).parse
  def parse!(source, options = nil) = JSON.parse(source, { max_nesting: false, allow_nan: true, **options })
  def load_file(path, options = nil) = JSON.parse(File.read(path, encoding: Encoding::UTF_8), options)
  def load_file!(path, options = nil) = JSON.parse!(File.read(path, encoding: Encoding::UTF_8), options)

  def generate(object, options = nil) = State.from_state(options).generate(object)
  def fast_generate(object, options = nil) = JSON.generate(object, { max_nesting: false, **options.to_h })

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

  # After the object come any of an IO, a limit on nesting, and options.
  def dump(object, *settings)
    options = settings.grep(Hash).reduce(JSON.dump_default_options, :merge)
    settings.grep(Integer) { options = options.merge(max_nesting: _1) }
    output = settings.find { _1.respond_to?(:write) || _1.respond_to?(:to_io) }
    State.new(options).generate(object, output.respond_to?(:to_io) ? output.to_io : output)
  rescue NestingError
    raise ArgumentError, "exceed depth limit"
  end

  Ext::Parser = Parser
end

module Kernel
  private

  def JSON(object, options = nil) = JSON[object, options]
  def j(*objects) = objects.each { puts JSON.generate(_1, allow_nan: true, max_nesting: false) }.then { nil }
  def jj(*objects) = objects.each { puts JSON.pretty_generate(_1, allow_nan: true, max_nesting: false) }.then { nil }
end

class Class
  def json_creatable? = respond_to?(:json_create)
end

# Before Ruby 3.4 this library loaded `ostruct`, and gems of that time count on it.
autoload :OpenStruct, "ostruct"
