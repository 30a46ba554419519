# Loading and dumping YAML. Text becomes events, then nodes, then objects, and dumping goes the
# other way. Documents of plain data skip the nodes: see `psych/shortcut`.
require "date"

module Psych
  require "psych/native"

  # The versions that come with Ruby 3.4, whose interface and output this follows.
  VERSION = "5.2.2".freeze
  LIBYAML_VERSION = "0.2.5".freeze
  private_constant :Native

  class Set < ::Hash; end
  class Omap < ::Hash; end

  autoload :ClassLoader, "psych/class_loader"
  autoload :Coder, "psych/coder"
  autoload :Emitter, "psych/emitter"
  autoload :Handler, "psych/handler"
  autoload :Nodes, "psych/nodes"
  autoload :Parser, "psych/parser"
  autoload :ScalarScanner, "psych/scalar_scanner"
  autoload :Stream, "psych/stream"
  autoload :Streaming, "psych/streaming"
  autoload :TreeBuilder, "psych/tree_builder"

  module Handlers
    autoload :DocumentStream, "psych/handlers/document_stream"
  end

  module JSON
    autoload :Stream, "psych/json/stream"
    autoload :TreeBuilder, "psych/json/tree_builder"
  end

  module Visitors
    autoload :DepthFirst, "psych/visitors/depth_first"
    autoload :Emitter, "psych/visitors/emitter"
    autoload :JSONTree, "psych/visitors/json_tree"
    autoload :NoAliasRuby, "psych/visitors/to_ruby"
    autoload :RestrictedYAMLTree, "psych/visitors/yaml_tree"
    autoload :ToRuby, "psych/visitors/to_ruby"
    autoload :Visitor, "psych/visitors/visitor"
    autoload :YAMLTree, "psych/visitors/yaml_tree"
  end

  @load_tags = {}
  @dump_tags = {}
  @domain_types = {}

  class << self
    attr_accessor :load_tags, :dump_tags, :domain_types

    def libyaml_version = LIBYAML_VERSION.split(".").map(&:to_i)

    def load(yaml, permitted_classes: [Symbol], permitted_symbols: [], aliases: false,
             filename: nil, fallback: nil, symbolize_names: false, freeze: false,
             strict_integer: false)
      safe_load(yaml, permitted_classes:, permitted_symbols:, aliases:, filename:, fallback:,
                      symbolize_names:, freeze:, strict_integer:)
    end

    def safe_load(yaml, permitted_classes: [], permitted_symbols: [], aliases: false,
                  filename: nil, fallback: nil, symbolize_names: false, freeze: false,
                  strict_integer: false)
      classes = ClassLoader::Restricted.new(permitted_classes.map(&:to_s), permitted_symbols)
      scanner = ScalarScanner.new(classes, strict_integer:)
      load_first(yaml, scanner, aliases:, filename:, fallback:, symbolize_names:, freeze:)
    end

    def unsafe_load(yaml, filename: nil, fallback: false, symbolize_names: false, freeze: false,
                    strict_integer: false)
      scanner = ScalarScanner.new(ClassLoader.new, strict_integer:)
      load_first(yaml, scanner, aliases: true, filename:, fallback:, symbolize_names:, freeze:)
    end

    def load_stream(yaml, filename: nil, fallback: [], **options)
      return parse_stream(yaml, filename:) { yield _1.to_ruby(**options) } if block_given?

      documents = parse_stream(yaml, filename:).children
      documents.empty? ? fallback : documents.map { _1.to_ruby(**options) }
    end

    def load_file(path, **) = load(read_file(path), filename: path, **)
    def safe_load_file(path, **) = safe_load(read_file(path), filename: path, **)
    def unsafe_load_file(path, **) = unsafe_load(read_file(path), filename: path, **)
    def parse_file(path, fallback: false) = parse(read_file(path), filename: path) || fallback
    def parser = Parser.new(TreeBuilder.new)

    def parse(yaml, filename: nil)
      parse_stream(yaml, filename:) { |document| return document }
      false
    end

    def parse_stream(yaml, filename: nil, &on_document)
      return parser.parse(yaml, filename).handler.root unless on_document

      Parser.new(Handlers::DocumentStream.new(&on_document)).parse(yaml, filename)
    end

    def dump(object, output = nil, options = {})
      return dump(object, nil, output) if output.is_a?(Hash)

      text = Shortcut.dump(object) if options.empty?
      return dump_with(Visitors::YAMLTree, object, output, options) unless text

      output&.write(text)
      output || text
    end

    def safe_dump(object, output = nil, options = {})
      return safe_dump(object, nil, output) if output.is_a?(Hash)

      dump_with(Visitors::RestrictedYAMLTree, object, output, options)
    end

    def dump_stream(*objects)
      visitor = Visitors::YAMLTree.create
      visitor.start
      objects.each { visitor << _1 }
      visitor.tree.yaml
    end

    def to_json(object) = dump_with(Visitors::JSONTree, object, nil, {})

    def add_tag(tag, type)
      load_tags[tag] = type.name
      dump_tags[type] = tag
    end

    def add_domain_type(domain, name, &block)
      tag = "tag:#{domain}:#{name}"
      domain_types[tag] = domain_types["tag:#{name}"] = [tag, block]
    end

    def add_builtin_type(name, &block)
      tag = "tag:yaml.org,2002:#{name}"
      domain_types[tag] = [tag, block]
    end

    def remove_type(tag) = domain_types.delete(tag)

    private

    def read_file(path) = File.open(path, "r:bom|utf-8", &:read)

    def load_first(yaml, scanner, aliases:, filename:, fallback:, **options)
      values = Shortcut.load(yaml, scanner, **options)
      return values.fetch(0, fallback) if values

      document = parse(yaml, filename:) or return fallback
      visitor = aliases ? Visitors::ToRuby : Visitors::NoAliasRuby
      visitor.new(scanner, scanner.class_loader, **options).accept(document)
    end

    def dump_with(visitor_class, object, output, options)
      visitor = visitor_class.create(options)
      visitor << object
      visitor.tree.yaml(output, options)
    end
  end
end

require "psych/exception"
require "psych/shortcut"

class Object
  def self.yaml_tag(tag) = Psych.add_tag(tag, self)

  def to_yaml(options = {}) = Psych.dump(self, options)
end
