//! What the tests of the debugger share.

use crate::support::Run;
use crate::terminal::Home;

pub const TILL: &str = "\
class Till
  attr_accessor :total

  def initialize
    @total = 0
  end

  def add(price, count = 1)
    cost = price * count
    @total += cost
    cost
  end
end

till = Till.new
seen = []
[3, 4].each do |price|
  seen << till.add(price)
  seen << :ok
end
last = till.add(5, 2)
puts \"total #{till.total}\"
";

/// Runs `t.rb` with options, and with a pipe of entries that are separated by ` / `.
pub fn run_in(home: &Home, options: &str, entries: &str) -> Run {
    let arguments: Vec<_> = options.split_whitespace().chain(["t.rb"]).collect();
    home.piped(&arguments, &(entries.replace(" / ", "\n") + "\n"))
        .run()
}

pub fn run(script: &str, options: &str, entries: &str) -> Run {
    run_in(&Home::with(&[("t.rb", script)]), options, entries)
}

impl Run {
    /// The number of each line that has been shown with an arrow.
    pub fn lines(&self) -> Vec<u32> {
        let number = |row: &str| {
            row.strip_prefix("=> ")?
                .split_once(" │")?
                .0
                .trim()
                .parse()
                .ok()
        };
        self.stdout.lines().filter_map(number).collect()
    }

    /// Each value that has been shown.
    pub fn values(&self) -> Vec<&str> {
        let rows = self.stdout.lines().filter(|row| !row.contains('│'));
        rows.filter_map(|row| row.strip_prefix("=> ")).collect()
    }

    #[track_caller]
    pub fn stops_at(&self, lines: &[u32]) -> &Self {
        assert_eq!(self.lines(), lines, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn gives(&self, values: &[&str]) -> &Self {
        assert_eq!(self.values(), values, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Expects a text in either stream.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(all.contains(text), "no {text:?} in:\n{all}");
        self
    }

    #[track_caller]
    pub fn never_says(&self, text: &str) -> &Self {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(!all.contains(text), "{text:?} in:\n{all}");
        self
    }
}
