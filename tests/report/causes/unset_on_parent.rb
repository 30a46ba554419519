class Plugin
  @hooks = []

  def self.hook(name) = @hooks << name
end

class Audit < Plugin
  hook :save
end
