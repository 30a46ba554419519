module Mine; end

Mine::JSON.parse("1")
