# Activates the gems of the nearest Gemfile. Outside a project it does nothing.
require "bundler"

Bundler.setup if Bundler.gemfile?
