puts({ name: "Ada" }.to_json)
