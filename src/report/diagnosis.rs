//! What there is to say about one exception: its message, frames, marks in the source and help.

use bstr::ByteSlice;

use super::causes::{self, Provenance, Scene};
use super::deadline;
use super::frames::{self, Origin, TraceFrame};
use super::operands::{Operand, operands};
use super::recorded::{self, Written};
use super::repair;
use super::snippet::Mark;
use super::template::Template;
use super::text::{count, escape};
use super::tree::{Node, Tree, with_tree};
use super::values::Renderer;
use crate::eval::ParseFailure;
use crate::runtime::{Args, Core, Fault, Hash, Location, Value, Vm, sym};
use crate::syntax::Span;

const MESSAGE_BYTES: usize = 1500;
const MESSAGE_LINES: usize = 20;
const OPERAND_ROOM: usize = 56;
const RECURSION_WINDOW: usize = 300;
const MOST_OPERANDS: usize = 6;

pub struct Diagnosis {
    pub class: String,
    /// Safe to print, and cut short if need be.
    pub message: Vec<String>,
    pub frames: Vec<TraceFrame>,
    /// The lines of a backtrace that the program made up.
    pub given_lines: Vec<Vec<u8>>,
    /// Where the snippet is.
    pub place: Option<Location>,
    pub marks: Vec<Mark>,
    pub help: Option<String>,
    /// Where the nil that the error is about was made, and why.
    pub origin: Option<(Location, Option<String>)>,
    /// Under a recording: the lines that wrote the operands.
    pub writes: Vec<Written>,
    /// Whether the marks show the receiver and every operand of the failing call.
    pub shows_operands: bool,
}

impl Diagnosis {
    pub fn of(vm: &mut Vm, renderer: &mut Renderer, exception: &Value) -> Self {
        let (frames, given_lines) = match frames::stack_of(vm, exception) {
            Ok(frames) => (frames, Vec::new()),
            Err(lines) => (Vec::new(), lines),
        };
        let mut diagnosis = Self {
            class: renderer.plain(exception.class_name().as_bytes(), 200),
            message: Vec::new(),
            frames,
            given_lines,
            place: None,
            marks: Vec::new(),
            help: None,
            origin: None,
            writes: Vec::new(),
            shows_operands: false,
        };
        match exception
            .ivar_or_nil(sym!("failure"))
            .cast::<ParseFailure>()
        {
            Some(failure) => diagnosis.explain_syntax(renderer, failure),
            None => {
                diagnosis.message = message_of(vm, renderer, exception);
                diagnosis.explain_failure(vm, renderer, exception);
                recorded::recall_arguments(vm, &mut diagnosis.frames);
            }
        }
        diagnosis
    }

    fn explain_syntax(
        &mut self,
        renderer: &Renderer,
        ParseFailure { source, error }: &ParseFailure,
    ) {
        let safe = |text: &String| renderer.plain(text.as_bytes(), 300);
        self.message = vec![safe(&error.message)];
        self.help = error.help.as_ref().map(safe);
        self.marks = error
            .labels
            .iter()
            .map(|label| Mark::new(source, label.span, safe(&label.message)))
            .collect();
        if let Some(repair) = repair::find(source, error) {
            self.marks = vec![Mark::new(source, repair.span, repair.label)];
            self.help = Some(repair.help);
        }
        let is_at_end =
            error.incomplete && error.span.end as usize >= source.text.trim_ascii_end().len();
        // The end of the file says nothing, where the opener that is never closed is known.
        if !is_at_end || self.marks.is_empty() {
            let shares_line = self
                .marks
                .iter()
                .any(|mark| mark.location.line() == source.line_of(error.span.start));
            let is_marked = self
                .marks
                .iter()
                .any(|mark| mark.location.span == error.span);
            let text = if shares_line && !is_marked {
                "noticed here"
            } else {
                ""
            };
            self.marks.insert(0, Mark::new(source, error.span, text));
        }
        self.place = self.marks.first().map(|mark| mark.location.clone());
    }

    fn explain_failure(&mut self, vm: &mut Vm, renderer: &mut Renderer, exception: &Value) {
        let is_overflow = exception.is_a(Core::SystemStackError.get());
        let recurring = is_overflow.then(|| recurring_call(&self.frames)).flatten();
        let Some(position) = recurring.or_else(|| frames::innermost_own(&self.frames)) else {
            return;
        };
        let frames = std::mem::take(&mut self.frames);
        let frame = &frames[position];
        if let (Some(env), Some(place)) = (frame.env(), &frame.location) {
            self.place = Some(place.clone());
            with_tree(env, |tree| {
                let Some(node) = tree.at(place.span) else {
                    return;
                };
                // A `raise` that refuses its argument has failed as any other call may.
                let is_meant = !matches!(Fault::of(exception), Some(Fault::Refused(_)));
                let raises =
                    |frame: &TraceFrame| is_meant && frame.callee.as_ref().is_some_and(is_raise);
                let is_raise = raises(&frames[0]) && frames[0].origin != Origin::Builtin;
                let raises_here = raises(frame);
                let operands = if raises_here {
                    Vec::new()
                } else {
                    operands(vm, frame, node)
                };
                renderer.favour(words_read(tree, node));
                self.mark_operands(vm, renderer, tree, &operands);
                let mut scene = Scene {
                    vm,
                    renderer,
                    exception,
                    frames: &frames,
                    position,
                    env,
                    tree,
                    node,
                    operands,
                };
                let is_programs = is_raise && !frames[0].is_embedded();
                let provenance = (!is_programs)
                    .then(|| causes::provenance(&mut scene))
                    .flatten();
                self.writes = recorded::writes(&mut scene);
                if let Some(hint) = causes::find(&mut scene, is_raise) {
                    self.help = Some(renderer.plain(hint.help.as_bytes(), 400));
                    let safe = |mark: Mark| Mark {
                        text: escape(&mark.text),
                        ..mark
                    };
                    self.marks.extend(hint.marks.into_iter().map(safe));
                }
                if let Some(provenance) = provenance {
                    self.explain_nil(renderer, provenance);
                }
            });
            for mark in self.writes.iter().map(Written::mark) {
                let is_near = |own: &Mark| own.location.to_string() == mark.location.to_string();
                if !self.marks.iter().any(is_near) {
                    self.marks.push(mark);
                }
            }
            let on_its_line = |mark: &Mark| {
                mark.location.source.path == place.source.path
                    && mark.location.line() == place.line()
            };
            if !self.marks.iter().any(on_its_line) {
                let text = if recurring.is_some() {
                    "this call recurs"
                } else {
                    ""
                };
                self.marks.push(Mark::new(&place.source, place.span, text));
            }
            self.move_into_templates(vm, &frames);
        }
        self.frames = frames;
    }

    /// Quotes templates in place of the code that was made of them, be it where the error arose or where its nil did.
    fn move_into_templates(&mut self, vm: &Vm, frames: &[TraceFrame]) {
        let origin = self.origin.as_mut().map(|(origin, _)| origin);
        for place in [self.place.as_mut(), origin].into_iter().flatten() {
            if let Some(template) = Template::behind(vm, frames, &place.source)
                && let Some(within) = template.locate(place)
            {
                *place = within;
                template.move_marks(&mut self.marks);
            }
        }
    }

    /// Adds the line that made the nil. Its reason follows any other help, unless both are about the failing line.
    fn explain_nil(
        &mut self,
        renderer: &Renderer,
        Provenance {
            location,
            is_in_sight,
            why,
        }: Provenance,
    ) {
        if !is_in_sight {
            self.marks.push(Mark::new(
                &location.source,
                location.span,
                "the nil came from here",
            ));
        }
        let reason = why
            .as_ref()
            .map(|why| renderer.plain(why.help.as_bytes(), 400));
        if let Some(why) = why.filter(|_| self.help.is_none() || !is_in_sight) {
            let sentences: Vec<String> =
                self.help.take().into_iter().chain(reason.clone()).collect();
            self.help = Some(sentences.join(" "));
            self.marks.extend(why.marks);
        }
        self.origin = Some((location, reason));
    }

    fn mark_operands(
        &mut self,
        vm: &mut Vm,
        renderer: &mut Renderer,
        tree: &Tree,
        operands: &[Operand],
    ) {
        self.shows_operands = operands.first().is_some_and(|operand| operand.is_receiver);
        for operand in operands
            .iter()
            .filter(|operand| !operand.is_evident())
            .take(MOST_OPERANDS)
        {
            let written = tree.source.slice(operand.span);
            let is_name = written
                .iter()
                .all(|byte| byte.is_ascii_alphanumeric() || b"_@$".contains(byte));
            let name = if is_name {
                written.to_str_lossy()
            } else {
                "".into()
            };
            let text = renderer.show_named(vm, &name, &operand.value, OPERAND_ROOM);
            // The value of a chain over several lines is that of its last link.
            let last_line = written
                .rfind_byte(b'\n')
                .filter(|_| operand.is_receiver)
                .map(|at| &written[at + 1..]);
            let length = last_line.map_or(written.len(), |line| line.trim_ascii_start().len());
            let span = Span {
                start: operand.span.end.saturating_sub(length as u32),
                ..operand.span
            };
            self.marks.push(Mark::new(tree.source, span, text));
        }
    }
}

/// The innermost of the user's frames that makes a call which others make too. The limit is met anywhere inside it.
fn recurring_call(frames: &[TraceFrame]) -> Option<usize> {
    let inner = &frames[..frames.len().min(RECURSION_WINDOW)];
    let call = |frame: &TraceFrame| {
        let code = frame
            .captured
            .code
            .as_ref()
            .filter(|_| frame.is_users() && frame.env().is_some())?;
        Some((std::rc::Rc::as_ptr(code), frame.captured.site))
    };
    // The innermost frame has called nothing yet, so what it gave is not known.
    (1..inner.len()).find(|&at| {
        let own = call(&inner[at]);
        own.is_some()
            && inner[at..]
                .iter()
                .filter(|frame| call(frame) == own)
                .count()
                > 2
    })
}

/// The words of the failing line, and of the lines that assign its locals.
fn words_read(tree: &Tree, node: Node) -> Vec<String> {
    let words_at = |span: Span| {
        let line = tree.source.line_text(tree.source.line_of(span.start));
        let line = line[..line.len().min(500)].to_str_lossy();
        let words = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words
            .filter(|word| !word.is_empty())
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let own = words_at(node.span());
    let feeding = tree
        .assignments()
        .into_iter()
        .filter(|(assignment, target)| {
            own.iter()
                .any(|word| word.as_bytes() == tree.source.slice(target.span))
                && target.span.start < node.span().start
                && assignment.shares_gate_with(node)
        });
    let fed: Vec<String> = feeding
        .take(20)
        .flat_map(|(_, target)| words_at(target.span))
        .collect();
    [own, fed].concat()
}

fn is_raise(frame: &crate::runtime::CapturedFrame) -> bool {
    frame.code.is_none()
        && frame
            .method
            .as_ref()
            .is_some_and(|method| matches!(method.name.bytes(), b"raise" | b"fail"))
}

/// The lines of what the exception says of itself.
fn message_of(vm: &mut Vm, renderer: &Renderer, exception: &Value) -> Vec<String> {
    let text_of = |value: Option<Value>| value?.as_str().cloned();
    let detailed = exception
        .find_method(sym!("detailed_message"))
        .filter(|method| !method.is_builtin());
    let detailed = text_of(detailed.and_then(|method| {
        let keywords = Hash::new();
        keywords.set_symbol(sym!("highlight"), false);
        let args = Args {
            values: &[keywords.into()],
            keywords: true,
            block: None,
        };
        crate::builtins::exception::without_suggestions(vm, |vm| {
            deadline::attempt(vm, |vm| vm.invoke(&method, exception, args))
        })
    }));
    let is_detailed = detailed.is_some();
    let text = detailed
        .or_else(|| {
            text_of(deadline::attempt(vm, |vm| {
                vm.send(exception, sym!("message"), &[])
            }))
        })
        .or_else(|| text_of(exception.ivar(sym!("message"))));
    let Some(text) = text else { return Vec::new() };
    let (mut bytes, is_whole) = renderer.secrets.hide(text.bytes(vm), MESSAGE_BYTES);
    if is_detailed {
        bytes = bytes.replacen(format!(" ({})", exception.class_name()), "", 1);
    }
    if !is_whole {
        bytes.extend_from_slice("…".as_bytes());
    }
    let mut lines: Vec<String> = bytes
        .trim_ascii_end()
        .lines()
        .map(|line| escape(line.replace("\t", "  ")))
        .collect();
    if lines.len() > MESSAGE_LINES + 1 {
        let left_out = lines.split_off(MESSAGE_LINES).len();
        lines.push(format!("… {}", count(left_out, "more line")));
    }
    lines
}
