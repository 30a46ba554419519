# Gem is there without a require, with its versions and requirements.
p %w[1.10 1.9 1.0.rc1 1.0 1.0.a 0.9.9].map { Gem::Version.new(_1) }.sort.map(&:to_s)
#=> ["0.9.9", "1.0.a", "1.0.rc1", "1.0", "1.9", "1.10"]
p Gem::Version.new("1.0.0") == Gem::Version.new("1") #=> true
p Gem::Version.new("2.3.4-beta").then { [_1, _1.segments, _1.bump, _1.release, _1.prerelease?] }
#=> [#<Gem::Version "2.3.4.pre.beta">, [2, 3, 4, "pre", "beta"], #<Gem::Version "2.4">, #<Gem::Version "2.3.4">, true]
p %w[1.1 1.2 1.9 2.0.a 2.0].map { Gem::Requirement.new("~> 1.2") =~ Gem::Version.new(_1) }
#=> [false, true, true, false, false]
p Gem::Requirement.new(">= 1", "!= 1.5").satisfied_by?(Gem::Version.new("1.5.0")) #=> false
p((Gem::Version.new("one") rescue $!)) #=> #<ArgumentError: Malformed version number string one>
p((Gem::Requirement.new("about 1") rescue $!))
#=> #<Gem::Requirement::BadRequirementError: Illformed requirement ["about 1"]>
p Gem.win_platform? #=> false
p ["", " 1.2 ", "01.002", "1-a-b"].map { Gem::Version.new(_1).to_s }
#=> ["0", "1.2", "01.002", "1.pre.a.pre.b"]
p %w[0 1.0.0.a.0 1.0.a.0.b.0 1.2.b3].map { Gem::Version.new(_1).canonical_segments }
#=> [[0], [1, "a"], [1, "a", 0, "b"], [1, 2, "b", 3]]
p %w[1..2 1.2. 1- 1a 1.2+x 1.é].map { Gem::Version.correct?(_1) }.uniq #=> [false]
p %w[1 1.2.b3].map { Gem::Version.new(_1).approximate_recommendation } #=> ["~> 1.0", "~> 1.2.a"]
p Marshal.load(Marshal.dump(Gem::Requirement.new("~> 1.2"))).to_s #=> "~> 1.2"
