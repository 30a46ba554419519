# JSON::GenericObject: an OpenStruct for `object_class:`, which can also be written back as JSON.
require "json"
require "ostruct"

module JSON
  class GenericObject < OpenStruct
    class << self
      attr_writer :json_creatable

      def [](...) = new(...)
      def json_creatable? = @json_creatable || false
      def json_create(fields) = self[fields.except(JSON.create_id)]
      def dump(object, *settings) = JSON.dump(object, *settings)

      def load(source, visitor = nil, options = {})
        JSON.load(source, visitor, { **options, object_class: self }) || new
      end

      def from_hash(value)
        return new(value.to_hash.transform_values { from_hash(_1) }) if value.respond_to?(:to_hash)

        value.respond_to?(:to_ary) ? value.to_ary.map { from_hash(_1) } : value
      end
    end

    def to_hash = to_h
    def |(other) = self.class[{ **other.to_hash, **to_hash }]
    def as_json(*) = { JSON.create_id => self.class.name, **to_hash }
    def to_json(*settings) = as_json.to_json(*settings)
  end
end
