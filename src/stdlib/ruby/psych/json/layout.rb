# The changes to a handler's events that make YAML text look like JSON.
module Psych
  module JSON
    module Layout
      def start_document(version, directives, _implicit) = super(version, directives, !streaming?)
      def start_sequence(anchor, *) = super(anchor, nil, true, Nodes::Sequence::FLOW)
      def start_mapping(anchor, *) = super(anchor, nil, true, Nodes::Mapping::FLOW)

      def scalar(value, anchor, tag, plain, quoted, style)
        return super unless tag == "tag:yaml.org,2002:null"

        super("null", nil, nil, true, false, Nodes::Scalar::PLAIN)
      end
    end
  end
end
