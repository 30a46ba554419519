//! The report as a page: one HTML file with no scripts, which loads nothing.
//!
//! Everything that folds is a `<details>` element, which gives the keyboard and screen readers their due. Two things
//! keep the program's text from acting as markup: `Markup` takes tags only as literals, and the page's
//! Content-Security-Policy allows nothing but its own style sheet.

mod delivery;
mod listing;
mod markup;
mod stack;
mod unfold;

use std::rc::Rc;

use sha2::{Digest, Sha256};

use super::diagnosis::Diagnosis;
use super::frames;
use super::snippet::Mark;
use super::text::{clip, count, short_path};
use super::values::Renderer;
use crate::runtime::{Hash, Location, Value, Vm};
use listing::Listing;
use markup::Markup;
use stack::Stack;
use unfold::{Node, Unfolder};

pub use delivery::deliver;

const STYLE: &str = include_str!("page.css");
const ENDING: &str = "</main>\n</body>\n</html>\n";
/// How many exceptions of a long chain are shown before its root.
const LINKS: usize = 9;
/// How many frames a deep stack shows at its inner and outer ends, for the error and for a cause.
const KEPT: [(usize, usize); 2] = [(150, 50), (60, 20)];
const OPEN_FRAMES: usize = 3;
const SNIPPET_CONTEXT: usize = 2;
const MOST_CONTEXT: usize = 60;
const GIVEN_LINES: usize = 200;

struct Page<'a> {
    vm: &'a mut Vm,
    renderer: Renderer,
    out: Markup,
    listings: Vec<Listing>,
}

/// The page of an exception and its causes. `context` has further values to show, by name.
pub fn render(vm: &mut Vm, exception: &Value, context: Option<&Hash>) -> String {
    let (title, article) = article(vm, exception, context, None, 0);
    document(&title, &article)
}

fn document(title: &str, article: &str) -> String {
    let mut head = Markup::default();
    head.tag("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
        .tag("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; ")
        .tag("style-src 'sha256-")
        .text(&base64(&Sha256::digest(STYLE)))
        .tag("'; base-uri 'none'; form-action 'none'\">\n")
        .tag("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
        .element("title", "", title)
        .tag("\n<style>")
        .tag(STYLE)
        .tag("</style>\n</head>\n<body>\n<main>\n");
    head.finish() + article + ENDING
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::new();
    for group in bytes.chunks(3) {
        let byte = |at: usize| usize::from(group.get(at).copied().unwrap_or(0));
        let bits = (byte(0) << 16) | (byte(1) << 8) | byte(2);
        text.extend((0..4).map(|at| match at <= group.len() {
            true => char::from(DIGITS[(bits >> (18 - 6 * at)) & 63]),
            false => '=',
        }));
    }
    text
}

/// The title and the markup of one report, which has `earlier` others above it in its file.
/// `occasion` names the test or the task that failed.
fn article(
    vm: &mut Vm,
    exception: &Value,
    context: Option<&Hash>,
    occasion: Option<&str>,
    earlier: usize,
) -> (String, String) {
    let mut renderer = Renderer::for_exception(vm, exception);
    let mut chain = frames::chain(exception);
    let skipped = chain.len().saturating_sub(LINKS + 1);
    if skipped > 0 {
        chain.drain(LINKS..LINKS + skipped);
    }

    // All trees grow before any text is made, for the reason that `unfold` gives.
    let mut unfolder = Unfolder::default();
    let fixtures = renderer.fixtures.clone().map(|fixtures| fixtures.values);
    let given = context
        .or(fixtures.as_ref())
        .into_iter()
        .flat_map(|hash| hash.iter().take(MOST_CONTEXT));
    let mut context: Vec<Node> = given
        .map(|(key, value)| Node::keyed(vm, &key, value))
        .collect();
    for node in &mut context {
        unfolder.grow(vm, &mut renderer, node, true);
    }
    let mut stacks = Vec::new();
    for (position, link) in chain.iter().enumerate() {
        let (frames, kept) = (frames::exception_frames(vm, link), KEPT[position.min(1)]);
        stacks.push(Stack::new(vm, &mut renderer, &mut unfolder, frames, kept));
    }
    let diagnose = |link| Diagnosis::of(vm, &mut renderer, link);
    let diagnoses: Vec<Diagnosis> = chain.iter().map(diagnose).collect();

    let mut page = Page {
        vm,
        renderer,
        out: Markup::default(),
        listings: Vec::new(),
    };
    let anchor = |position: usize| format!("error-{earlier}-{position}");
    page.out.tag("<article>\n");
    if let Some(occasion) = occasion {
        let occasion = page.renderer.plain(occasion.as_bytes(), 300);
        page.out.element("p", "occasion", &occasion);
    }
    for (position, (diagnosis, stack)) in diagnoses.iter().zip(&stacks).enumerate() {
        if position == LINKS && skipped > 0 {
            let note = format!("… {} not shown", count(skipped, "cause"));
            page.out.element("p", "gap", &note);
        }
        page.out
            .tag("<section id=\"")
            .text(&anchor(position))
            .tag("\">\n");
        page.headline(diagnosis, position > 0);
        if position == 0 && diagnoses.len() > 1 {
            page.out.tag("<nav aria-label=\"Causes\">");
            for (position, cause) in diagnoses.iter().enumerate().skip(1) {
                page.out
                    .tag("<p>Caused by <a href=\"#")
                    .text(&anchor(position));
                page.out.tag("\">").text(&title_of(cause)).tag("</a></p>");
            }
            page.out.tag("</nav>\n");
        }
        page.snippet(diagnosis);
        page.given_lines(&diagnosis.given_lines);
        page.stack(stack, if position == 0 { OPEN_FRAMES } else { 1 });
        if position == 0 {
            page.context(&context);
        }
        page.out.tag("</section>\n");
    }
    page.out.tag("</article>\n");
    let title = diagnoses.first().map(title_of).unwrap_or_default();
    (title, page.out.finish())
}

fn title_of(diagnosis: &Diagnosis) -> String {
    match diagnosis.message.first() {
        Some(message) => clip(&format!("{}: {message}", diagnosis.class), 120),
        None => diagnosis.class.clone(),
    }
}

impl Page<'_> {
    fn headline(&mut self, diagnosis: &Diagnosis, is_cause: bool) {
        let out = &mut self.out;
        out.tag(match is_cause {
            true => "<h2><span class=\"class\"><span class=\"note\">Caused by</span> ",
            false => "<h1><span class=\"class\">",
        });
        out.text(&diagnosis.class).tag("</span> ");
        out.text(diagnosis.message.first().map_or("", String::as_str));
        out.tag(if is_cause { "</h2>\n" } else { "</h1>\n" });
        if let [_, rest @ ..] = &diagnosis.message[..]
            && !rest.is_empty()
        {
            out.element("pre", "message", &rest.join("\n"));
        }
        if let Some(help) = &diagnosis.help {
            out.tag("<p class=\"help\"><b>Help:</b> ")
                .text(help)
                .tag("</p>\n");
        }
    }

    /// The failing line with its values, and a box for each other file that has marks.
    fn snippet(&mut self, diagnosis: &Diagnosis) {
        let Some(place) = &diagnosis.place else {
            return;
        };
        let is_in =
            |mark: &Mark, place: &Location| Rc::ptr_eq(&mark.location.source, &place.source);
        let mut places = vec![place];
        for mark in &diagnosis.marks {
            if !places.iter().any(|place| is_in(mark, place)) {
                places.push(&mark.location);
            }
        }
        for place in places {
            let source = &place.source;
            let name = format!("{}:{}", short_path(&source.path), place.line());
            let name = self.renderer.plain(name.as_bytes(), 320);
            self.out.tag("<figure>").element("figcaption", "", &name);
            let marks = diagnosis.marks.iter().filter(|mark| is_in(mark, place));
            self.source(&marks.collect::<Vec<_>>(), SNIPPET_CONTEXT);
            self.out.tag("</figure>\n");
        }
    }

    /// The lines around some marks of one source.
    fn source(&mut self, marks: &[&Mark], context: usize) {
        let Some(first) = marks.first() else { return };
        let (source, secrets) = (&first.location.source, &self.renderer.secrets);
        let is_it = |listing: &Listing| Rc::ptr_eq(&listing.source, source);
        let at = self.listings.iter().position(is_it).unwrap_or_else(|| {
            self.listings.push(Listing::new(source, secrets));
            self.listings.len() - 1
        });
        self.listings[at].write(&mut self.out, marks, context, secrets);
    }

    /// A backtrace that the program made up.
    fn given_lines(&mut self, lines: &[Vec<u8>]) {
        if lines.is_empty() {
            return;
        }
        let plain = |line: &Vec<u8>| self.renderer.plain(line.trim_ascii(), 300);
        let mut shown: Vec<String> = lines.iter().take(GIVEN_LINES).map(plain).collect();
        if lines.len() > GIVEN_LINES {
            shown.push(format!(
                "… {}",
                count(lines.len() - GIVEN_LINES, "more line")
            ));
        }
        self.out
            .element("h3", "", "Backtrace, as the program set it");
        self.out.element("pre", "box", &shown.join("\n"));
    }

    fn context(&mut self, nodes: &[Node]) {
        if nodes.is_empty() {
            return;
        }
        self.out.element("h3", "", "Context");
        self.out.tag("<div class=\"values box\">\n");
        for node in nodes {
            unfold::write(&mut self.out, self.vm, &mut self.renderer, node);
        }
        self.out.tag("</div>\n");
    }
}
