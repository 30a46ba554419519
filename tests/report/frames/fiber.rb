def produce(limit) = Enumerator.new { |out| out << 10 / limit }
def consume(source) = source.next

consume(produce(0))
