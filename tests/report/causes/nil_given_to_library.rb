require "json"
response = {status: 204}
body = response[:body]
JSON.parse(body)
