# Without regard to case, one character can equal several.
p "STRASSE"[/straße/i], "Straße"[/strasse/i], "ssß"[/ß+/i], "ﬁne"[/FINE/i], "ẞ"[/ß/i]
#=> "STRASSE"
#=> "Straße"
#=> "ssß"
#=> "ﬁne"
#=> "ẞ"
p "ß"[/s+/i], "ßss"[/(ß)\1/i], "ıı"[/II/i], "ΟΔΟΣ"[/οδος/i]
#=> nil
#=> nil
#=> nil
#=> "ΟΔΟΣ"
