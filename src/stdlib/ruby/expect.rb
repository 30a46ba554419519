# Reading until a pattern has arrived, to hold a dialogue with a program.
$expect_verbose = false

class IO
  # Gives what was read and the pattern's captures, or nil at the end of input or once nothing has
  # come for `timeout` seconds. The next call starts with what was read in vain.
  def expect(pattern, timeout = nil)
    pattern = Regexp.new(Regexp.escape(pattern)) if pattern.is_a?(String)
    raise TypeError, "unsupported pattern class: #{pattern.class}" unless pattern.is_a?(Regexp)

    earlier = @__read_in_vain.to_s.chars
    text = +""
    until (match = text.valid_encoding? && pattern.match(text))
      character = earlier.shift || (getc if wait_readable(timeout))
      break unless character

      $stdout.print(character) if $expect_verbose
      text << character
    end
    @__read_in_vain = match ? earlier.join : text
    found = [text, *match.captures] if match
    return found unless block_given?

    yield found
    nil
  end
end
