//! Drawing the entry: every line under the first, scrolled if it is taller than the window.
//!
//! rustyline knows only the cursor's line, and takes it to follow the prompt. At each key it erases that line's rows,
//! writes what its highlighter gives it, and moves from the line's last row to the cursor. So the highlighter gives a
//! whole *frame*: it climbs to the top of the last one, draws the visible rows, and stops on the line's last row.
//! Every line has a margin as wide as the prompt, which makes rustyline's column the right one.
//!
//! A frame that scrolls fills the window. Where rustyline moves by more rows than there are, the window's edge then
//! stops it at the frame's edge.

use rustyline::GraphemeClusterMode;
use unicode_segmentation::UnicodeSegmentation;

use super::draft::{Draft, visible};
use crate::repl::entry::Context;
use crate::repl::output::{BOLD, FAINT, Screen};

const TAB_STOP: usize = 8;
const PLAIN: &str = "\x1b[0m";
/// More bytes than a window shows.
const SCREENFUL: usize = 64 << 10;
/// Colours need all that comes before, and beyond this many bytes that would slow each key.
const LONGEST_COLOURED: usize = 256 << 10;

#[derive(Default)]
struct Row {
    text: String,
    width: usize,
    /// The number of its line, and its own number in that line.
    place: (usize, usize),
}

/// What stands around the entry's own text.
pub struct Extras<'a> {
    /// Shown in grey after the entry.
    pub hint: &'a str,
    /// Rows below the entry.
    pub footer: Vec<String>,
    /// Shown in the margin of the cursor's line, while a repeat count is typed.
    pub count: Option<&'a str>,
}

/// Where the last frame left the cursor.
#[derive(Default)]
struct Drawn {
    columns: usize,
    window_rows: usize,
    /// How many rows the frame has, and the one on which its text leaves the terminal's cursor.
    height: usize,
    stop: usize,
    /// The widths of the frame's lines down to the cursor, where the last one is cut.
    widths: Vec<usize>,
    row: usize,
    column: usize,
    /// How many rows of the cursor's line lie above it, and how many below.
    above: usize,
    below: usize,
}

#[derive(Default)]
pub struct View {
    prompt: String,
    /// The place of the first visible row.
    top: (usize, usize),
    drawn: Drawn,
}

/// Breaks a line into rows where the terminal will. The line may hold colours.
fn wrap(line: &str, number: usize, columns: usize) -> Vec<Row> {
    let clusters = GraphemeClusterMode::from_env();
    let (mut rows, mut row, mut style) = (Vec::new(), Row::default(), String::new());
    row.place.0 = number;
    for (index, mut piece) in line.split('\x1b').enumerate() {
        if let Some((code, rest)) = piece.split_once('m').filter(|_| index > 0) {
            (style, piece) = (format!("\x1b{code}m"), rest);
            row.text += &style;
        }
        for cluster in piece.graphemes(true) {
            let width = match cluster {
                "\t" => TAB_STOP - row.width % TAB_STOP,
                _ => clusters.width(cluster).into(),
            };
            if row.width + width > columns {
                row.text += &" ".repeat(columns.saturating_sub(row.width));
                row.width = columns;
                let next = Row {
                    text: style.clone(),
                    width: 0,
                    place: (number, rows.len() + 1),
                };
                rows.push(std::mem::replace(&mut row, next));
            }
            match cluster {
                "\t" => row.text += &" ".repeat(width),
                _ => row.text += cluster,
            }
            row.width += width;
        }
    }
    rows.push(row);
    rows
}

/// The row and the column of a cursor that follows `line`.
fn position_after(line: &str, columns: usize) -> (usize, usize) {
    let rows = wrap(line, 0, columns);
    match rows.last().map_or(0, |row| row.width) {
        width if width == columns => (rows.len(), 0),
        width => (rows.len() - 1, width),
    }
}

fn margin_under(prompt: &str) -> String {
    " ".repeat(position_after(prompt, usize::MAX).1)
}

fn up(rows: usize) -> String {
    if rows == 0 {
        String::new()
    } else {
        format!("\x1b[{rows}A")
    }
}

/// Climbs, and erases all from there on. Erasing from the very corner would make tmux save the screen each time.
fn erase_from(rows_up: usize) -> String {
    up(rows_up) + "\r\x1b[K \x1b[J\r"
}

/// Whether the terminal breaks its lines anew when its width changes, as all but these two do.
fn rewraps() -> bool {
    let kind = std::env::var("TERM").unwrap_or_default();
    let is_xterm = kind.starts_with("xterm") && std::env::var_os("XTERM_VERSION").is_some();
    !is_xterm && kind != "linux"
}

/// A whole entry as it stays on the screen, with a final newline.
pub fn finished(prompt: &str, context: &Context, text: &str) -> String {
    let (screen, prompt) = (Screen::current(), visible(prompt));
    let text = visible(text.strip_suffix('\n').unwrap_or(text));
    let lines = screen.highlight(context, "", &text, None);
    let lines = lines.replace('\n', &format!("\n{}", margin_under(&prompt)));
    screen.styled(BOLD, &prompt) + &lines + "\n"
}

impl Drawn {
    /// How many of the frame's rows are above the cursor, now that the window has this width.
    fn rows_above(&self, columns: usize) -> usize {
        match self.widths.split_last() {
            Some((last, whole)) if columns != self.columns && rewraps() => {
                let rows = whole.iter().map(|width| width.div_ceil(columns).max(1));
                rows.sum::<usize>() + last / columns
            }
            _ => self.row,
        }
    }
}

impl View {
    pub fn new(prompt: &str) -> Self {
        Self {
            prompt: visible(prompt),
            ..Self::default()
        }
    }

    pub fn prompt(&self) -> &str {
        &self.prompt
    }

    /// Takes the frame away once rustyline has returned. It has written a newline, after the line if `is_past_line`
    /// and otherwise at the cursor.
    pub fn erase(&mut self, is_past_line: bool) -> String {
        let drawn = std::mem::take(&mut self.drawn);
        let below = if is_past_line { drawn.below } else { 0 };
        erase_from(drawn.rows_above(Screen::current().columns) + below + 1)
    }

    pub fn frame(
        &mut self,
        screen: Screen,
        context: &Context,
        draft: &Draft,
        mut extras: Extras,
    ) -> String {
        let margin = extras
            .count
            .map_or_else(|| margin_under(&self.prompt), String::from);
        let [(above, column), (last, last_column)] =
            [draft.cursor(), draft.lent().end].map(|end| {
                let line = visible(&draft.text()[draft.lent().start..end]);
                position_after(&(margin.clone() + &line), screen.columns)
            });
        let (mut rows, first) = self.lay_out(screen, context, draft, &extras, last);
        let (cursor, last) = (first + above, first + last);

        extras.footer.truncate(screen.rows - 1);
        let height = (screen.rows - extras.footer.len().max(1)).max(1);
        let old_top = rows.partition_point(|row| row.place < self.top);
        let top = (old_top.min(first))
            .max((last + 1).saturating_sub(height))
            .min(cursor)
            .min(rows.len().saturating_sub(height));
        let scrolls = rows.len() > height;
        rows.truncate(top + height);
        rows.drain(..top);
        self.top = rows[0].place;
        if scrolls && extras.footer.is_empty() && screen.rows > 1 {
            let (from, to) = (self.top.0 + 1, rows[rows.len() - 1].place.0 + 1);
            let all = draft.text().matches('\n').count() + 1;
            let status = format!("lines {}-{} of {all}", from.min(all), to.min(all));
            extras.footer.push(screen.styled(FAINT, &status));
        }

        let climb = self.drawn.rows_above(screen.columns);
        let mut frame = erase_from(climb.saturating_sub(self.drawn.above));
        let plain = if screen.has_colour { PLAIN } else { "" };
        let mut widths = vec![0];
        for (index, row) in rows.iter().enumerate() {
            // The terminal goes on to a line's next row by itself, and so knows the two for one line.
            let starts_line = index > 0 && (row.place.1 == 0 || row.width == 0);
            frame.extend([if starts_line { "\n" } else { "" }, &row.text, plain]);
            if top + index <= cursor {
                widths.extend(starts_line.then_some(0));
                let width = if top + index < cursor {
                    row.width
                } else {
                    column
                };
                widths.last_mut().into_iter().for_each(|sum| *sum += width);
            }
        }
        for line in &extras.footer {
            frame.extend(["\n", &wrap(line, 0, screen.columns - 1)[0].text, plain]);
        }
        // After a line that fills its last row, rustyline writes a newline of its own.
        let stop = (last - top).saturating_sub(usize::from(last_column == 0 && last > first));
        let height = rows.len() + extras.footer.len();
        self.drawn = Drawn {
            columns: screen.columns,
            window_rows: screen.rows,
            height,
            stop: stop.min(height - 1),
            widths,
            row: cursor - top,
            column,
            above,
            below: last - cursor,
        };
        frame + &up(height - 1 - self.drawn.stop)
    }

    pub fn has_several_rows(&self) -> bool {
        self.drawn.height > 1
    }

    /// Whether a frame of several rows was drawn for a window of another size.
    pub fn is_outdated(&self, screen: Screen) -> bool {
        let drawn_for = (self.drawn.columns, self.drawn.window_rows);
        self.has_several_rows() && drawn_for != (screen.columns, screen.rows)
    }

    /// Prepares for a frame that rustyline does not write, and so does not climb for. Gives what it would climb.
    pub fn start_at_cursor(&mut self) -> usize {
        std::mem::take(&mut self.drawn.above)
    }

    /// What follows such a frame. rustyline still means to climb `above` rows before the next.
    pub fn return_to_cursor(&mut self, above: usize) -> String {
        self.drawn.above = above;
        let Drawn {
            stop, row, column, ..
        } = self.drawn;
        let down = "\n".repeat(row.saturating_sub(stop));
        format!("{}{down}\x1b[{}G", up(stop.saturating_sub(row)), column + 1)
    }

    /// The rows within a window's height of the lent line, and the index of that line's first.
    /// `last` is the row of that line, counted from its first, in which a cursor at its end would stand.
    fn lay_out(
        &self,
        mut screen: Screen,
        context: &Context,
        draft: &Draft,
        extras: &Extras,
        last: usize,
    ) -> (Vec<Row>, usize) {
        let (text, lent) = (draft.text(), draft.lent());
        let from = (text[..lent.start].rmatch_indices('\n').nth(screen.rows))
            .map_or(0, |(at, _)| at + 1)
            .max(text.ceil_char_boundary(lent.start.saturating_sub(SCREENFUL)));
        let to = (text[lent.end..].match_indices('\n').nth(screen.rows))
            .map_or(text.len(), |(at, _)| lent.end + at)
            .min(text.floor_char_boundary(lent.end + SCREENFUL));
        let mut shown = visible(&text[from..lent.start]);
        if !shown.is_empty() && !shown.ends_with('\n') {
            // Only part of a vast line is lent, and rustyline takes that part to start at the margin.
            shown.push('\n');
        }
        let first_number = text[..from].matches('\n').count();
        let lent_number = first_number + shown.matches('\n').count();
        shown += &visible(&text[lent.start..draft.cursor()]);
        let cursor = shown.len();
        shown += &visible(&text[draft.cursor()..to]);

        screen.has_colour &= from <= LONGEST_COLOURED;
        let painted = screen.highlight(context, &text[..from], &shown, Some(cursor))
            + &screen.styled(FAINT, extras.hint);
        let (prompt, margin) = (
            screen.styled(BOLD, &self.prompt),
            margin_under(&self.prompt),
        );
        let (mut rows, mut first) = (Vec::new(), 0);
        for (number, line) in (first_number..).zip(painted.split('\n')) {
            let start = match extras.count {
                Some(count) if number == lent_number => count,
                _ if number == 0 && from == 0 => &prompt,
                _ => &margin,
            };
            let mut own = wrap(&[start, line].concat(), number, screen.columns);
            if number == lent_number {
                first = rows.len();
                own.extend((own.len()..=last).map(|index| Row {
                    place: (number, index),
                    ..Row::default()
                }));
            }
            rows.append(&mut own);
        }
        (rows, first)
    }
}
