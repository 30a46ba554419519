//! Writes the program of a seed.
//!
//! A statement is a template. In it, `BODY` stands for more statements, `WALK` for a method that gives a built-in
//! block to `each`, `SOURCE` for what that is called on, `CALL` for a call of some block, and `N` for a small number.

const PRELUDE: &str = include_str!("prelude.rb");

const LEAVES: &[&str] = &[
    "CALL",
    "CALL",
    "CALL",
    "KEPT << block",
    "KEPT << block",
    "Fiber.yield(N) unless Thread.current[:is_root]",
    "Fiber.yield(N) unless Thread.current[:is_root]",
    "attempt { pick(FIBERS, N)&.resume(N) }",
    "attempt { pick(FIBERS, N)&.resume(N) }",
    "attempt { pick(FIBERS, N)&.raise('raised in a fiber') }",
    "attempt { pick(FIBERS, N)&.kill }",
    "attempt { pick(FIBERS, N)&.transfer }",
    "attempt { pick(ENUMERATORS, N)&.next }",
    "pick(ENUMERATORS, N)&.rewind",
    "[KEPT, FIBERS, ENUMERATORS][N % 3].shift",
    "Thread.pass",
    "sleep 0.00N",
    "sleep 0.00N",
    "other_thread(N)&.raise('raised in a thread')",
    "other_thread(N)&.kill",
    "other_thread(N)&.join(0.00N)",
    "GC.start",
    "churn(N * 8)",
    "throw :tag, N if N < 3",
    "raise 'raised' if N < 3",
    "break N if N < 3",
    "next N if N < 3",
    "return N if N < 2",
    "Source.class_eval { def each(&block) = @body.call(block) }",
    "Source.class_eval { def each = @body.call(proc { |*values| yield(*values) }) }",
    "Object.class_eval { def relay(value, &block) = block.call(value) }",
    "Object.define_method(:relay) { |value, &block| [value].each(&block) }",
];

const NESTS: &[&str] = &[
    "SOURCE.WALK",
    "SOURCE.WALK",
    "SOURCE.WALK",
    "attempt { SOURCE.WALK }",
    "attempt { SOURCE.WALK }",
    "ENUMERATORS << SOURCE.each_with_index.tap { |rows| attempt { rows.next } }",
    "ENUMERATORS << SOURCE.lazy.map { |item| BODY }",
    "ENUMERATORS << Enumerator.new { |out| block = out.to_proc\nBODY }",
    "fiber { BODY }.resume",
    "fiber { BODY }.resume",
    "Fiber.new { BODY }.resume",
    "thread { BODY } if fuel?",
    "thread { BODY }.join(0.00N) if fuel?",
    "attempt { Timeout.timeout(0.00N1) { BODY } }",
    "KEPT << proc { |item| BODY }",
    "KEPT << lambda { |*item| BODY }",
    "catch(:tag) { BODY }",
    "guarded { BODY }",
    "attempt { BODY }",
    "relay(N) { |item| BODY }",
    "2.times { BODY }",
    "1.times do\nBODY\nensure\nBODY\nend",
    "Object.define_method(:action) { |&block| BODY }\naction(&block) if fuel?",
];

const SOURCES: &[&str] = &[
    "Source.new { |block| BODY }",
    "Source.new { |block| CALL\nBODY\nCALL }",
    "Source.new { |block| KEPT << block\nBODY }",
    "Source.new { |block| fiber { block.call(1)\nBODY }.resume }",
    "Source.new { |block| [1, 2].map { |item| thread { block.call(item) } if fuel? }.each { |one| one&.join(0.00N) } }",
    "Enumerator.new { |out| block = out.to_proc\nBODY }",
    "SOURCE.each_with_index",
    "SOURCE.to_enum.with_index(N)",
    "SOURCE.each_slice(2)",
    "[1, 2]",
    "{ a: 1, b: 2 }",
    "('a'..'d').step(2)",
];

const WALKS: &[&str] = &[
    "map { |item| BODY }",
    "map { |item| BODY }",
    "flat_map { |item| BODY }",
    "select { |item| BODY }",
    "find { |item| BODY }",
    "all? { |item| BODY }",
    "count { |item| BODY }",
    "inject(0) { |total, item| BODY }",
    "sum { |item| BODY\nN.5 }",
    "sort_by { |item| BODY\nN }",
    "minmax_by { |item| BODY\nN }",
    "max { |one, other| BODY\nN - 4 }",
    "group_by { |item| BODY\nN }",
    "uniq { |item| BODY\nN }",
    "to_h { |item| BODY\n[N, item] }",
    "grep(->(item) { BODY }) { |item| BODY }",
    "zip(SOURCE) { |row| BODY }",
    "each_cons(2) { |row| BODY }",
    "each_with_object([]) { |item, memo| BODY }",
    "each_entry.with_index { |item, index| BODY }",
    "chunk { |item| BODY\nN }.to_a",
    "first(2)",
    "lazy.select { |item| BODY }.first(2)",
    "lazy.flat_map { |item| SOURCE.lazy }.uniq.take(3).each { |item| BODY }",
];

const CALLS: &[&str] = &[
    "(block&.call(N) if fuel?)",
    "(block&.call(N, 'two') if fuel?)",
    "attempt { pick(KEPT, N)&.call(N) if fuel? }",
];

struct Writer {
    state: u64,
    /// How many more nested statements the scene may have.
    budget: usize,
    locals: usize,
}

impl Writer {
    /// SplitMix64, so that a seed means the same program for as long as the templates do.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % limit
    }

    fn one_of(&mut self, templates: &[&str], depth: usize) -> String {
        let mut rest = templates[self.below(templates.len())];
        let mut text = String::new();
        while let Some(start) = rest.find(|letter: char| letter.is_ascii_uppercase()) {
            text += &rest[..start];
            rest = &rest[start..];
            let end = rest.find(|letter: char| !letter.is_ascii_alphabetic());
            let word;
            (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
            text += &match word {
                "BODY" => self.body(depth + 1),
                "WALK" => self.one_of(WALKS, depth),
                "SOURCE" => self.one_of(SOURCES, depth),
                "CALL" => self.one_of(CALLS, depth),
                "N" => self.below(8).to_string(),
                other => other.into(),
            };
        }
        text + rest
    }

    /// Statements around a local of their own, which is checked after each.
    fn body(&mut self, depth: usize) -> String {
        self.locals += 1;
        let local = self.locals;
        let mut text = format!("\nlocal{local} = \"local #{{{local}}}\"\n");
        for _ in 0..1 + self.below(3) {
            let nests = self.budget > 0 && self.below(5) >= depth;
            self.budget -= usize::from(nests);
            text += &self.one_of(if nests { NESTS } else { LEAVES }, depth);
            let outer = local - self.below(2).min(local - 1);
            text += &format!(
                "\ncheck(local{local}, {local})\ncheck(local{outer}, {outer}) if defined?(local{outer})\n"
            );
        }
        text + &self.below(2).eq(&0).to_string() + "\n"
    }
}

pub fn of_seed(seed: u64) -> String {
    let mut writer = Writer {
        state: seed,
        budget: 0,
        locals: 0,
    };
    let scenes = 3 + writer.below(4);
    let mut text = format!("# Seed {seed}.\n{PRELUDE}");
    for scene in 0..scenes {
        writer.budget = 8;
        let body = writer.body(0);
        text += &format!("\ndef scene{scene}(block = nil) = catch(:tag) {{{body}}}\n");
    }
    text += "\nplay do\n";
    for _ in 0..scenes * 2 {
        text += &format!("  scene {{ scene{} }}\n", writer.below(scenes));
    }
    text + "end\n"
}
