# Locals belong to a fiber, and thread variables to the whole thread.
thread = Thread.current
thread[:local] = 1
thread.thread_variable_set(:shared, 2)
p Fiber.new { [thread[:local], thread.thread_variable_get("shared")] }.resume #=> [nil, 2]
p [thread.key?("local"), thread.fetch(:other, 3), thread.thread_variables] #=> [true, 3, [:shared]]
p((thread.fetch(:other) rescue $!)) #=> #<KeyError: key not found: :other>
p Thread.new { Thread.current[:left] = :behind }.join[:left] #=> :behind

thread.name = "main"
thread.priority = 9
p [thread.name, thread.priority, Thread.list == [thread]] #=> ["main", 3, true]
group = ThreadGroup.new.add(thread)
p Thread.new { Thread.current.group.equal?(group) }.value #=> true
