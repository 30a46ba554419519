# A Singleton class has one instance, and so has each subclass.
require "singleton"

class Settings
  include Singleton
end

class LocalSettings < Settings
end

p Settings.instance.equal?(Settings.instance) #=> true
p LocalSettings.instance.class #=> LocalSettings
p((Settings.new rescue $!)) #=> #<NoMethodError: private method 'new' called for class Settings>
p((Settings.instance.dup rescue $!)) #=> #<TypeError: can't dup instance of singleton Settings>
p((Settings.instance.clone rescue $!)) #=> #<TypeError: can't clone instance of singleton Settings>
