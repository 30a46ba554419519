# What `encode_with` fills in and `init_with` reads: a mapping, a sequence or a scalar, with a tag.
require "psych"

module Psych
  class Coder
    attr_accessor :tag, :style, :implicit, :object
    attr_reader :type, :seq

    def initialize(tag)
      @tag = tag
      @type = :map
      @map = {}
      @seq = []
      @implicit = false
      @style = Nodes::Mapping::BLOCK
    end

    def scalar(*content)
      represent_scalar(*content.first(2)) unless content.empty?
      @scalar
    end

    def map(tag = @tag, style = @style)
      @tag, @style = tag, style
      yield self if block_given?
      @map
    end

    %i[scalar seq map].each do |type|
      define_method(:"#{type}=") do |content|
        @type = type
        instance_variable_set(:"@#{type}", content)
      end

      define_method(:"represent_#{type}") do |tag, content|
        @tag = tag
        public_send(:"#{type}=", content)
      end
    end

    def represent_object(tag, object)
      @tag, @type, @object = tag, :object, object
    end

    def [](key) = @map[key]

    def []=(key, value)
      @type = :map
      @map[key] = value
    end
    alias add []=
  end
end
