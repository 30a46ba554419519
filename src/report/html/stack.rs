//! The frames of one exception: which are shown, with which variables, and their markup.

use super::Page;
use super::unfold::{self, Node, Unfolder};
use crate::report::fold;
use crate::report::frames::{ArgumentKind, Origin, TraceFrame};
use crate::report::rich::telling_locals;
use crate::report::snippet::Mark;
use crate::report::text::count;
use crate::report::values::Renderer;
use crate::runtime::Vm;

const MOST_VARIABLES: usize = 60;
const ARGUMENT_ROOM: usize = 32;
const SOURCE_CONTEXT: usize = 5;

/// A frame's variables, under headings.
struct Variables([(&'static str, Vec<Node>, usize); 3]);

impl Variables {
    fn of(vm: &Vm, frame: &TraceFrame) -> Self {
        let mut arguments = Vec::new();
        for (index, argument) in frame.arguments().into_iter().enumerate() {
            if argument.kind == ArgumentKind::Block && argument.value.is_nil() {
                continue;
            }
            let name = match argument.name.is_empty() {
                true => index.to_string(),
                false => argument.name,
            };
            arguments.push(Node::named(&name, argument.value));
        }
        let mut locals = frame.locals();
        let mut outer = telling_locals(frame, &[]);
        outer.retain(|(name, _)| locals.iter().all(|(own, _)| own != name));
        locals.extend(outer);
        let locals = locals.into_iter();
        let locals = locals.map(|(name, value)| Node::named(&name.text(), value));
        let receiver = frame.receiver();
        let says_nothing =
            frame.is_function() || receiver.same(&vm.main()) && receiver.ivars().is_empty();
        let receiver = (!says_nothing).then(|| Node::named("self", receiver));
        let groups: [(_, Vec<Node>); 3] = [
            ("Arguments", arguments),
            ("Locals", locals.collect()),
            ("Receiver", receiver.into_iter().collect()),
        ];
        Self(groups.map(|(heading, mut nodes)| {
            let left_out = nodes.len().saturating_sub(MOST_VARIABLES);
            nodes.truncate(MOST_VARIABLES);
            (heading, nodes, left_out)
        }))
    }
}

pub struct Stack {
    frames: Vec<TraceFrame>,
    /// For each frame, or `None` for one in the middle of a stack that is too deep to show.
    variables: Vec<Option<Variables>>,
}

impl Stack {
    /// `kept` is how many frames a deep stack shows at its inner and outer ends.
    pub fn new(
        vm: &Vm,
        renderer: &mut Renderer,
        unfolder: &mut Unfolder,
        frames: Vec<TraceFrame>,
        kept: (usize, usize),
    ) -> Self {
        let mut variables = Vec::new();
        for (at, frame) in frames.iter().enumerate() {
            let is_shown = at < kept.0 || at + kept.1 >= frames.len();
            let mut own = is_shown.then(|| Variables::of(vm, frame));
            let is_own = !matches!(frame.origin, Origin::Library(_));
            for (_, nodes, _) in own.iter_mut().flat_map(|own| &mut own.0) {
                for node in nodes {
                    unfolder.grow(vm, renderer, node, is_own);
                }
            }
            variables.push(own);
        }
        Self { frames, variables }
    }
}

impl Page<'_> {
    /// Writes a stack, with the first `open` of the user's frames unfolded.
    pub(super) fn stack(&mut self, stack: &Stack, mut open: usize) {
        if stack.frames.is_empty() {
            return;
        }
        self.out.element("h3", "", "Frames, innermost first");
        self.out.tag("<div class=\"frames\">\n");
        let omitted = stack.variables.iter().filter(|own| own.is_none()).count();
        let first_omitted = stack.variables.iter().position(Option::is_none);
        for (range, note) in fold::stretches(&stack.frames) {
            let is_shown = range.clone().any(|at| stack.variables[at].is_some());
            let note = note.filter(|_| is_shown);
            if let Some(note) = &note {
                self.out.tag("<details class=\"fold\">");
                self.out.element("summary", "", note).tag("\n");
            }
            for at in range {
                let frame = &stack.frames[at];
                if let Some(variables) = &stack.variables[at] {
                    let is_open = open > 0 && note.is_none() && frame.is_users();
                    open -= usize::from(is_open);
                    self.frame(frame, variables, is_open);
                } else if Some(at) == first_omitted {
                    let text = format!("… {} not shown", count(omitted, "frame"));
                    self.out.element("p", "gap", &text);
                }
            }
            self.out.tag(note.map_or("", |_| "</details>\n"));
        }
        self.out.tag("</div>\n");
    }

    fn frame(&mut self, frame: &TraceFrame, variables: &Variables, is_open: bool) {
        if frame.resumes {
            self.out
                .element("p", "gap", "The error left its fiber or thread.");
        }
        let is_ruby = frame.origin != Origin::Builtin;
        let arguments = frame.argument_texts(self.vm, &mut self.renderer, ARGUMENT_ROOM, is_ruby);
        let number = frame.number.map(|number| number.to_string());
        let out = &mut self.out;
        out.tag("<details class=\"frame");
        out.tag(if frame.is_users() { " own\"" } else { "\"" });
        out.tag(if is_open { " open>" } else { ">" })
            .tag("<summary>");
        out.element("span", "number", &number.unwrap_or_default());
        out.tag(" <code class=\"call\">");
        out.element("b", "", &self.renderer.plain(frame.label().as_bytes(), 120));
        if !arguments.is_empty() {
            out.text(&format!("({})", arguments.join(", ")));
        }
        let place = if is_ruby {
            frame.place()
        } else {
            "built in".into()
        };
        let place = self.renderer.plain(place.as_bytes(), 320);
        out.tag("</code> ").element("span", "place", &place);
        out.tag("</summary>\n<div class=\"body\">");
        if let Some(place) = frame.location.as_ref().filter(|_| is_ruby) {
            self.source(&[&Mark::new(&place.source, place.span, "")], SOURCE_CONTEXT);
        }
        self.out.tag("<div class=\"values\">");
        for (heading, nodes, left_out) in variables.0.iter().filter(|group| !group.1.is_empty()) {
            self.out.element("h4", "", heading);
            for node in nodes {
                unfold::write(&mut self.out, self.vm, &mut self.renderer, node);
            }
            if *left_out > 0 {
                self.out.element("p", "note", &format!("… {left_out} more"));
            }
        }
        self.out.tag("</div></div></details>\n");
    }
}
