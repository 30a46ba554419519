# YAML is another name for Psych.
require "psych"

YAML = Psych
