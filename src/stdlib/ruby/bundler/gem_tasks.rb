# What the Rakefile of a gem requires first.
require "rake/clean"
require "bundler/gem_helper"

CLOBBER.include("pkg")
Bundler::GemHelper.install_tasks
