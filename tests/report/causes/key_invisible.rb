row = { "\u{FEFF}sku" => "A1" }
row.fetch("sku")
