# `gemfile do ... end`: a Gemfile within a script. Its gems must be installed already.
require "bundler"

def gemfile(_install = false, _options = {}, &)
  dsl = Bundler::Gemfile.new(Dir.pwd)
  dsl.instance_eval(&)
  Bundler::Runtime.new(Bundler::Definition.new(dsl, nil, nil)).setup.require
end
