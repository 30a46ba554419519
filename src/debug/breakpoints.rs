//! The list of breakpoints, and reading the words that ask for one.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use super::{LineTarget, MethodTarget, STATE, Watch, change};
use crate::eval::check_syntax;
use crate::syntax::{ParseOptions, Source};

pub enum Target {
    Line(LineTarget),
    Method(MethodTarget),
    /// An error that has a class or module of this name among its ancestors.
    Error(String),
    Watch(Watch),
}

pub struct Breakpoint {
    pub number: usize,
    pub target: Target,
    pub request: Request,
    /// How often the program has stopped here.
    pub hits: Cell<usize>,
}

/// `PLACE if: CONDITION pre: COMMANDS do: COMMANDS`, taken apart. Straight after PLACE, `if` needs no colon.
#[derive(Default)]
pub struct Request {
    pub place: String,
    pub condition: Option<String>,
    /// Commands for the front end to run on stopping.
    pub first: Option<String>,
    /// The same, after which the program goes on.
    pub instead: Option<String>,
}

impl Request {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut request = Self::default();
        let mut part = &mut request.place;
        let (mut quote, mut is_in_place) = (None, true);
        for word in text.split_inclusive(char::is_whitespace) {
            let (key, rest) = match word.trim_end() {
                "if" if is_in_place => ("if", ""),
                _ => word.split_once(':').unwrap_or(("", word)),
            };
            let word = match key {
                "if" | "pre" | "do" if quote.is_none() && !rest.starts_with(':') => {
                    is_in_place = false;
                    part = match key {
                        "if" => &mut request.condition,
                        "pre" => &mut request.first,
                        _ => &mut request.instead,
                    }
                    .insert(String::new());
                    rest
                }
                _ => word,
            };
            part.push_str(word);
            for sign in word.chars().filter(|sign| matches!(sign, '"' | '\'')) {
                quote = match quote {
                    None => Some(sign),
                    open => open.filter(|open| *open != sign),
                };
            }
        }
        let options = [
            &mut request.condition,
            &mut request.first,
            &mut request.instead,
        ];
        for part in options.into_iter().flatten() {
            *part = part.trim().into();
            if part.is_empty() {
                return Err("`if:` needs a condition after it, and `do:` a command.".into());
            }
        }
        request.place = request.place.trim().into();
        request.check_condition()?;
        Ok(request)
    }

    fn check_condition(&self) -> Result<(), String> {
        let Some(condition) = &self.condition else {
            return Ok(());
        };
        let options = ParseOptions {
            // Any word may be a local there, which decides how `n -1` and `a /2` read.
            locals: condition
                .split(|sign: char| !sign.is_alphanumeric() && sign != '_')
                .filter(|word| word.starts_with(|first: char| first.is_lowercase()))
                .map(Rc::from)
                .collect(),
            in_method: true,
            encoding: None,
        };
        let source = Source::new(String::new(), condition.clone().into(), 1);
        let parses = |options: &ParseOptions| check_syntax(&source, options, |_| ());
        parses(&options)
            .or_else(|_| parses(&ParseOptions::default()))
            .map_err(|error| format!("The condition is not Ruby: {}", error.message))
    }
}

/// Whether the text before a line's number reads as the name of a file, when no such file is known.
fn could_be_file(name: &str, has_colon: bool) -> bool {
    let is_plain = !name.contains(|sign| "<>=|&?*\"'#:;,".contains(sign));
    let is_word = !name.contains(char::is_whitespace) && name.parse::<i64>().is_err();
    is_plain && (name.ends_with(".rb") || has_colon && is_word)
}

impl Target {
    /// `FILE:LINE`, `method`, `Class#method` or `Class.method`, none of which need be loaded yet.
    pub fn named(place: &str) -> Result<Self, String> {
        if let Some((file, line)) = place.rsplit_once([':', ' '])
            && let Ok(line) = line.parse()
        {
            let target = LineTarget::in_file(file.trim(), line)?;
            if target.is_found() || could_be_file(file.trim(), place[file.len()..].starts_with(':'))
            {
                return Ok(Self::Line(target));
            }
        }
        MethodTarget::named(place).map(Self::Method).ok_or_else(|| {
            format!("`{place}` is not FILE:LINE, a method, Class#method or Class.method.")
        })
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "#{} ", self.number)?;
        match &self.target {
            Target::Line(line) => write!(formatter, "break {line}"),
            Target::Method(method) => write!(formatter, "break {method}"),
            Target::Error(class) => write!(formatter, "catch {class}"),
            Target::Watch(watch) => write!(formatter, "watch {}", watch.name),
        }?;
        let request = &self.request;
        [
            ("if", &request.condition),
            ("pre", &request.first),
            ("do", &request.instead),
        ]
        .into_iter()
        .filter_map(|(key, text)| Some((key, text.as_ref()?)))
        .try_for_each(|(key, text)| write!(formatter, " {key}: {text}"))
    }
}

pub fn add(target: Target, request: Request) -> Rc<Breakpoint> {
    change(|state| {
        state.numbered += 1;
        let breakpoint = Rc::new(Breakpoint {
            number: state.numbered,
            target,
            request,
            hits: Cell::new(0),
        });
        state.breakpoints.push(breakpoint.clone());
        breakpoint
    })
}

pub fn remove(number: usize) -> Option<Rc<Breakpoint>> {
    change(|state| {
        let index = state.breakpoints.iter().position(|it| it.number == number);
        Some(state.breakpoints.remove(index?))
    })
}

pub fn all() -> Vec<Rc<Breakpoint>> {
    STATE.borrow().breakpoints.clone()
}
