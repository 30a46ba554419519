require "json"
JSON.parse(%({\n  "a": 1\n  "password": "#{"ab" * 3}"\n}))
