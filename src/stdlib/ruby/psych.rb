# Loading and dumping YAML. Text becomes events, then nodes, then objects; dumping goes the other way.
module Psych
  require "psych/native"

  # The version that comes with Ruby 3.4, whose interface and layout this follows.
  VERSION = "5.2.2"
  private_constant :Native
end

require "psych/errors"
require "psych/nodes"
require "psych/parser"
require "psych/scalar_scanner"
require "psych/class_loader"
require "psych/coder"
require "psych/to_ruby"

module Psych
  autoload :Emitter, "psych/emitter"
  Visitors.autoload :YAMLTree, "psych/yaml_tree"

  class Set < ::Hash; end
  class Omap < ::Hash; end

  @load_tags = {}
  @dump_tags = {}
  @domain_types = {}

  class << self
    attr_accessor :load_tags, :dump_tags, :domain_types

    def load(yaml, permitted_classes: [Symbol], **) = safe_load(yaml, permitted_classes:, **)

    def safe_load(yaml, permitted_classes: [], permitted_symbols: [], aliases: false, filename: nil, fallback: nil, **)
      document = parse(yaml, filename:) or return fallback
      loader = ClassLoader::Restricted.new(permitted_classes.map(&:to_s), permitted_symbols.map(&:to_s))
      Visitors::ToRuby.create(loader:, aliases:, **).accept(document)
    end

    def unsafe_load(yaml, filename: nil, fallback: false, **)
      document = parse(yaml, filename:) or return fallback
      document.to_ruby(**)
    end

    def load_stream(yaml, filename: nil, fallback: [], **options)
      return parse_stream(yaml, filename:) { yield _1.to_ruby(**options) } if block_given?

      documents = parse_stream(yaml, filename:).children
      documents.empty? ? fallback : documents.map { _1.to_ruby(**options) }
    end

    def load_file(path, **) = load(read(path), filename: path, **)
    def safe_load_file(path, **) = safe_load(read(path), filename: path, **)
    def unsafe_load_file(path, **) = unsafe_load(read(path), filename: path, **)
    def parse_file(path, fallback: false) = parse(read(path), filename: path) || fallback
    def parser = Parser.new(TreeBuilder.new)

    def parse(yaml, filename: nil)
      parse_stream(yaml, filename:) { return _1 }
      false
    end

    def parse_stream(yaml, filename: nil, &) = Parser.new(TreeBuilder.new(&)).parse(yaml, filename).handler.root

    def dump(object, output = nil, options = {})
      output, options = nil, output if output.is_a?(Hash)
      (Visitors::YAMLTree.create(options) << object).tree.yaml(output, options)
    end

    def safe_dump(object, output = nil, options = {})
      output, options = nil, output if output.is_a?(Hash)
      dump(object, output, { permitted_classes: [], **options })
    end

    def dump_stream(*objects) = objects.reduce(Visitors::YAMLTree.create, :<<).tree.yaml

    def add_tag(tag, type)
      load_tags[tag] = type.name
      dump_tags[type] = tag
    end

    def add_domain_type(domain, name, &block)
      domain_types["tag:#{domain}:#{name}"] = domain_types["tag:#{name}"] = ["tag:#{domain}:#{name}", block]
    end

    def add_builtin_type(name, &) = add_domain_type("yaml.org,2002", name, &)
    def remove_type(tag) = domain_types.delete(tag)

    private

    def read(path) = File.open(path, "rb:bom|utf-8", &:read)
  end
end

class Object
  def self.yaml_tag(tag) = Psych.add_tag(tag, self)

  def to_yaml(options = {}) = Psych.dump(self, options)
end
