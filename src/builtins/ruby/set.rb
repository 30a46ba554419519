# The methods of Set that make or take apart sets of sets, and its layout under `pp`.
class Set
  def classify(&block)
    return enum_for(:classify) { size } unless block

    group_by { |member| yield member }.transform_values! { |members| self.class.new(members) }
  end

  def divide(&block)
    return enum_for(:divide) { size } unless block
    return Set.new(classify(&block).values) unless block.arity == 2

    members = to_a
    links = members.map { |from| members.each_index.select { |to| yield(from, members[to]) } }
    Set.new(__circles(links)) { |circle| self.class.new(circle.map { members[_1] }) }
  end

  def flatten
    self.class.new.flatten_merge(self)
  end

  def flatten!
    replace(flatten) if any? { |member| member.is_a?(Set) }
  end

  def pretty_print(printer)
    printer.group(1, "#<#{self.class.name}:", ">") do
      printer.breakable
      printer.group(1, "{", "}") { printer.seplist(self) { |member| printer.pp(member) } }
    end
  end

  def pretty_print_cycle(printer)
    printer.text("#<#{self.class.name}: {#{"..." unless empty?}}>")
  end

  protected

  # Adds the members of `nested` at any depth. `outer` holds the sets that it lies within.
  def flatten_merge(nested, outer = [])
    raise ArgumentError, "tried to flatten recursive Set" if outer.any? { _1.equal?(nested) }

    path = [*outer, nested]
    nested.each { |member| member.is_a?(Set) ? flatten_merge(member, path) : add(member) }
    self
  end

  private

  # The strongly connected components of a graph, by Gabow's path-based search. `links[n]` lists
  # the nodes that `n` leads to.
  def __circles(links)
    circles = []
    path = []
    starts = [] # Where on the path each circle that is still open begins.
    places = [] # A node's place on the path, or :closed once its circle is complete.
    visit = lambda do |node|
      starts << (places[node] = path.size)
      path << node
      links[node].each do |other|
        case (place = places[other])
        when nil then visit.call(other)
        when Integer then starts.pop while starts.last > place
        end
      end
      next unless starts.last == places[node]

      circles << path.slice!(starts.pop..).each { places[_1] = :closed }
    end
    links.each_index { |node| visit.call(node) unless places[node] }
    circles
  end
end
