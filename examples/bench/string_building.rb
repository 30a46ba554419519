# Builds a report out of interpolation, padding and `format`.
size = Integer(ARGV[0] || 300_000)

names = %w[tea coffee cocoa juice water]
total = 0
report = +""
size.times do |n|
  name = names[n % 5]
  report << format("%6d %-8s %8.2f", n, name, n * 0.37) << " | "
  report << "#{name.upcase.center(10, "*")} x#{n % 13} #{(n * 7).to_s(16).rjust(6, "0")}"
  report << " " << [name[0, 3], name.reverse, name.tr("aeiou", "_")].join("-") << "\n"
  next if report.size < 65_536

  total += report.count("*") + report.lines.size
  report = +""
end
puts total
