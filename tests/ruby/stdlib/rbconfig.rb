# RbConfig and Monitor need no require, and RbConfig.ruby runs this interpreter.
p IO.popen([RbConfig.ruby, "-e", "print RUBY_ENGINE"], &:read) == RUBY_ENGINE #=> true
p RbConfig::CONFIG.values_at("MAJOR", "MINOR", "EXEEXT") #=> ["3", "4", ""]
p Monitor.new.synchronize { :held } #=> :held
