# What `io/console` gives a StringIO that stands in for a terminal.
class StringIO
  def getch(*) = getc

  def getpass(prompt = nil)
    print(prompt) if prompt
    gets(chomp: true).tap { puts }
  end
end
