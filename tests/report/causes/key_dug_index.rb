order = {"lines" => [{"price" => 3}]}
order.dig("lines", 1, "price") * 2
