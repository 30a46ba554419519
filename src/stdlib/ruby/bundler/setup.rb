# Activates the gems of the nearest Gemfile.
require "bundler"

Bundler.setup
