//! Pasting what was copied from the screen of a prompt.

use crate::terminal::*;

/// Each defines `twice`, prints something, and ends on 42.
const TRANSCRIPTS: [&str; 8] = [
    ">> def twice(n)\n     n * 2\n   end\n=> :twice\n>> puts 'x'\nx\n=> nil\n>> [21]\n     .sum { twice(it) }\n=> 42\n>>",
    "?> def twice(n)\n?>   n * 2\n>> end\n=> :twice\n>> puts 'x'\nx\n>> twice(21)\n=> 42",
    "irb(main):001* def twice(n)\nirb(main):002*   n * 2\nirb(main):003> end\n=> :twice\nirb(main):004> puts 'x'\nx\n\
     irb(main):005> twice(21)\n=> 42\n",
    "  irb(main):001:1* def twice(n) = n *\n  irb(main):002:0\" \"\n  irb(main):003:0> a\".size\n  => :twice\n  \
     irb(main):004:0> puts 'x'\n  x\n  irb(main):005:0> twice(21)\n  => 42\n",
    "[1] pry(main)> def twice(n)\n[1] pry(main)*   n * 2\n[1] pry(main)* end\n=> :twice\n\
     [2] pry(#<Till>):1> puts 'x'\nx\n[3] pry(main)> twice(21)\n=> 42\n",
    "3.4.1 :001 > def twice(n) = n * 2\n => :twice\n3.4.1 :002 > puts 'x'\nx\n3.4.1 :003 > twice(21)\n => 42\n",
    "shop(dev)> def twice(n) = n * 2\n=> :twice\nshop(dev)> puts 'x'\nx\n=> nil\nshop(dev)> twice(21)\n=> 42\n",
    "[0] Till#add >> def twice(n) = n * 2\n=> :twice\n[1] <main> >> puts 'x'\nx\n[1] <main> >> twice(21)\n=> 42\n",
];

#[test]
fn a_pasted_transcript_becomes_its_code() {
    at_prompt(|terminal| {
        terminal
            .paste(TRANSCRIPTS[2])
            .shows(">> def twice(n)\n     n * 2\n   end\n   puts 'x'\n   twice(21)\n\n")
            .send(CTRL_C)
            .answers("");
        for transcript in TRANSCRIPTS {
            terminal.ask("0", "=> 0").paste(transcript);
            terminal
                .send("\r")
                .answers("\n=> 42\n")
                .shows("\nx\n=> nil\n");
            assert!(!terminal.text().contains("Error"));
        }
    });
}

#[test]
fn a_pasted_transcript_runs_entry_by_entry() {
    at_prompt(|terminal| {
        terminal
            .paste(">> 1 + 1\n=> 2\n>> _ * 3\n=> 0\n")
            .send("\r");
        terminal.answers(">> 1 + 1\n=> 2\n>> _ * 3\n=> 6\n");
        terminal
            .paste("[1] pry(main)> x = [1, 2]\n[2] pry(main)> ls x -g sum\n[3] pry(main)> x.sum\n");
        terminal.send("\r").answers(">> x.sum\n=> 3\n");
        assert!(!terminal.text().contains("Error"));
    });
}

#[test]
fn an_unmarked_transcript_runs_entry_by_entry() {
    at_prompt(|terminal| {
        terminal.ask(
            "[1] pry(main)> [1,\n[1] pry(main)* 2]\n=> [1,\n 2]\n[2] pry(main)> _.sum\n=> 0",
            ">> [1,\n   2]\n=> [1, 2]\n>> _.sum\n=> 3\n>>",
        );
    });
}

#[test]
fn a_transcript_can_come_through_a_pipe() {
    let home = Home::new();
    for transcript in TRANSCRIPTS {
        let run = home.piped(&["--interactive"], transcript).run();
        assert_eq!(run.stderr, "", "{transcript}");
        assert_eq!(run.stdout, "=> :twice\nx\n=> nil\n=> 42\n", "{transcript}");
    }
}

#[test]
fn ruby_that_looks_like_a_transcript_is_ruby() {
    let code = "?> + 'a'\n[8] + [16 >> 1]\n<<A\n>> 1\n=> 1\nA\ndev = 5\nInteger(dev)> 1\n";
    let run = Home::new().piped(&["--interactive"], code).run();
    assert_eq!(
        run.stdout,
        "=> \">a\"\n=> [8, 8]\n=> \">> 1\\n=> 1\\n\"\n=> 5\n=> true\n"
    );
}
