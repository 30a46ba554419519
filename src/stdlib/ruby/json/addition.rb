# What the files of `json/add` share: each lets one class travel as an object that names it.
require "json"

module JSON
  module Addition
    # `fields` gives an instance's fields, and `create` makes one from them.
    def self.define(type, fields:, create:)
      type.define_singleton_method(:json_create, &create)
      type.define_method(:as_json) do |*|
        { JSON.create_id => self.class.name, **fields.call(self) }
      end
      type.define_method(:to_json) { |*settings| as_json.to_json(*settings) }
    end
  end
end
