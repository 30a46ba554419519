//! Text that was copied from the screen of a prompt: ours, irb's or pry's. Its code is kept, and its prompts and
//! output are dropped.

use super::entry::{Context, is_word_character, starts_with_dot};

/// What ends a prompt. irb shows there which kind of literal is open.
const MARKS: [char; 7] = ['>', '*', '"', '\'', '`', '/', ']'];

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `head` and a mark make a prompt. Some prompts are also Ruby: those count only `in_transcript`.
fn is_prompt(head: &str, in_transcript: bool) -> bool {
    let numbered = (head.strip_prefix('[').and_then(|it| it.split_once("] ")))
        .and_then(|(number, rest)| is_number(number).then_some(rest));
    // `[0] mean >>`
    if let Some(label) = numbered.and_then(|rest| rest.strip_suffix(" >")) {
        return label.starts_with(|first| is_word_character(first) || first == '<');
    }
    // `3.4.1 :001 >`
    if let Some((version, line)) = head.split_once(" :") {
        let line = line.trim_end_matches([' ', '?', '"', '\'']);
        return version.split('.').all(is_number) && is_number(line);
    }
    // `irb(main):001:0>`, `[1] pry(main)>`, `shop(dev)>`
    let call = numbered.unwrap_or(head).split_once('(');
    let Some((name, (object, counts))) =
        call.and_then(|(name, rest)| Some((name, rest.rsplit_once(')')?)))
    else {
        return head == ">" || in_transcript && ["?", "\"", "'"].contains(&head);
    };
    let has_counts = counts.starts_with(':') && counts[1..].split(':').all(is_number);
    let is_known = numbered.is_some()
        || ["irb", "pry"].contains(&name)
        || in_transcript && ["dev", "test", "prod"].contains(&object);
    name.starts_with(is_word_character)
        && name
            .chars()
            .all(|it| is_word_character(it) || "#-".contains(it))
        && (has_counts || counts.is_empty() && is_known)
}

/// What follows the prompt that a line starts with.
fn after_prompt(line: &str, in_transcript: bool) -> Option<&str> {
    const LONGEST: usize = 200;
    let line = line.trim_start();
    let mut marks = line[..line.floor_char_boundary(LONGEST)].match_indices(MARKS);
    marks.find_map(|(at, mark)| {
        let rest = &line[at + 1..];
        let rest = (rest.strip_prefix(' ')).or(rest.trim().is_empty().then_some(rest))?;
        let head = &line[..at];
        let fits = mark == ">" || head.contains('(');
        (fits && is_prompt(head, in_transcript)).then_some(rest)
    })
}

/// Judges by the first line. If that is also Ruby, a prompt on the next line decides, or for Rails a result.
pub fn is_transcript(text: &[u8]) -> bool {
    const ENOUGH: usize = 4 << 10;
    let text = String::from_utf8_lossy(&text[..text.len().min(ENOUGH)]);
    let mut lines = text.trim_start().lines();
    let (first, second) = (lines.next().unwrap_or_default(), lines.clone().next());
    match (after_prompt(first, false), after_prompt(first, true)) {
        (Some(_), _) => true,
        (_, None) => false,
        _ if first.starts_with(is_word_character) => lines.any(|line| line.starts_with("=> ")),
        _ => second.is_some_and(|line| after_prompt(line, true).is_some()),
    }
}

pub struct Entry {
    pub code: String,
    /// How many bytes of the transcript it takes, with its output.
    pub length: usize,
    pub is_complete: bool,
}

pub fn first_entry(context: &Context, text: &str) -> Entry {
    let (mut code, mut length, mut is_complete) = (String::new(), 0, false);
    // The blanks under the first prompt, which we put before each further line.
    let (mut margin, mut has_output) = (None::<String>, false);
    for line in text.split_inclusive('\n') {
        let indented = margin.as_ref().and_then(|it| line.strip_prefix(&it[..]));
        let prompted = after_prompt(line, true).filter(|_| indented.is_none());
        let own = indented.or(prompted);
        let goes_on = !has_output && own.is_some_and(|own| starts_with_dot(own.as_bytes()));
        if is_complete && !goes_on {
            if prompted.is_some() {
                break;
            }
            has_output = true;
        } else if margin.is_some() || prompted.is_some() {
            let own = own.unwrap_or(line);
            margin.get_or_insert_with(|| " ".repeat(line.len() - own.len()));
            code += own;
            is_complete = context.is_complete(code.as_bytes());
        }
        length += line.len();
    }
    Entry {
        code,
        length,
        is_complete,
    }
}

/// All the code of a transcript.
pub fn code(context: &Context, mut text: &str) -> String {
    let (mut code, mut is_complete) = (String::new(), true);
    while !text.is_empty() {
        let entry = first_entry(context, text);
        code += entry.code.trim_start_matches(['\r', '\n']);
        (text, is_complete) = (&text[entry.length..], entry.is_complete);
    }
    if is_complete {
        code.truncate(code.trim_end().len());
    }
    code
}
