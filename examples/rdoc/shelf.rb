# Run `balas -S rdoc shelf.rb` here, then open doc/index.html.

# Keeps books in order.
class Shelf
  # How many books fit.
  ROOM = 40

  # The titles, from left to right.
  attr_reader :titles

  # Makes a shelf that holds +titles+.
  def initialize(titles = [])
    @titles = titles.sort if titles
  end

  # Adds a book, unless the shelf is full.
  def <<(title)
    raise <<~TEXT if titles.size == ROOM
      no room for #{title}, at either end
    TEXT
    titles.push(title).sort!
  end
  alias add <<

  # Yields each title that matches.
  def search(pattern, limit: 10) # :yields: title
    titles.grep(/#{pattern}/i).first(limit).each do |title|
      yield title unless title.empty?
    end
  end

  # An empty shelf.
  def self.empty
    new
  end
end
