# Nodes keep anchors' names and styles, and handlers can write events as they come.
require "yaml"
require "stringio"
require "psych/handlers/recorder"

p YAML.parse_stream("base: &defaults\n  a: 1\ndev:\n  <<: *defaults\n").to_yaml
#=> "base: &defaults\n  a: 1\ndev:\n  <<: *defaults\n"
recorder = Psych::Handlers::Recorder.new
Psych::Parser.new(recorder).parse("--- [a, 'b']\n...\n")
emitter = Psych::Emitter.new(output = StringIO.new)
recorder.events.each { |name, arguments| emitter.public_send(name, *arguments) }
p output.string #=> "--- [a, 'b']\n...\n"
Psych::Stream.new(output = StringIO.new).start { |stream| [[1], "a"].each { stream << _1 } }
p output.string #=> "---\n- 1\n...\n--- a\n...\n"
p Psych.to_json({ a: [nil, "b"] }) #=> "{\"a\": [null, \"b\"]}\n"
p YAML.dump([1], canonical: true) #=> "---\n[\n  ! \"1\",\n]\n"
p((Psych::Emitter.new(output).scalar("a", nil, nil, true, true, 1) rescue $!))
#=> #<RuntimeError: expected STREAM-START>
