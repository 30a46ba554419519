# A local Time keeps its zone's name through Marshal and later arithmetic.
ENV["TZ"] = "JST-9"
copy = Marshal.load(Marshal.dump(Time.local(2020, 5, 1)))
p copy.zone #=> "JST"
p (copy + 1).zone #=> "JST"
