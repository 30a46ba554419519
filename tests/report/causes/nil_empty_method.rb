def total
end

total.round
