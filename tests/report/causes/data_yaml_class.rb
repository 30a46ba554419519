require "yaml"
YAML.load("published: 2024-03-01")
