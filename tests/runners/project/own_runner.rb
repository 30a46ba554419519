require "balas/failures"
require_relative "lib/till"

def check(name, &body)
  body.call
rescue StandardError => error
  Balas::Failures.report(error, title: name, test: self, fixtures: { drawer: :open })
end

check("adds") { Till.new.add(1, :cofee) }
check("adds again") { Till.new.add(2, :cofee) }
