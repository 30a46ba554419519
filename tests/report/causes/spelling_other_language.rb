names = %w[Ada Bo]
puts names.contains("Bo")
