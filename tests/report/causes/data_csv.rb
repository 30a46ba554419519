require "csv"
CSV.parse("id,name\n1,bolt\n2,pipe 3\" long\n")
