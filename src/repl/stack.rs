//! The frames of an error or of a stopped program, and the one that is selected among them.

use std::cell::OnceCell;

use super::place::Place;
use crate::eval::Binding;
use crate::report::{self, TraceFrame};
use crate::runtime::{Backtrace, Value, Vm};

pub struct Stack {
    /// The error and its causes, in order. Empty for a running program.
    pub errors: Vec<Value>,
    /// Which of them the frames belong to.
    pub link: usize,
    /// As a report lists them, with the builtins, which have no number and cannot be selected.
    pub frames: Vec<TraceFrame>,
    /// Kept, so that a local made in a frame is still there on coming back.
    places: Vec<OnceCell<Option<Place>>>,
    position: usize,
}

impl Stack {
    /// Starts in the innermost frame of the user's code.
    fn new(errors: Vec<Value>, link: usize, frames: Vec<TraceFrame>) -> Option<Self> {
        let position = report::innermost_own(&frames)?;
        Some(Self {
            errors,
            link,
            places: vec![OnceCell::new(); frames.len()],
            frames,
            position,
        })
    }

    pub fn of_frames(frames: Vec<TraceFrame>) -> Option<Self> {
        Self::new(Vec::new(), 0, frames)
    }

    pub fn of_error(vm: &mut Vm, error: &Value) -> Option<Self> {
        Self::new(report::chain(error), 0, report::exception_frames(vm, error))
    }

    /// The running frames. The innermost is seen through `binding`, which need not be its own.
    pub fn running(vm: &Vm, binding: &Binding) -> Option<Self> {
        let mut stack = Self::new(Vec::new(), 0, report::frames_of(&Backtrace::capture(vm)))?;
        stack.select(0);
        stack.places[stack.position] = Some(Place::new(binding)).into();
        Some(stack)
    }

    /// The frames of another error in the chain of causes.
    pub fn of_link(&self, vm: &mut Vm, link: usize) -> Option<Self> {
        Self::new(
            self.errors.clone(),
            link,
            report::exception_frames(vm, self.errors.get(link)?),
        )
    }

    /// Where the selected frame stands in `frames`.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn frame(&self) -> &TraceFrame {
        &self.frames[self.position]
    }

    /// The number of the selected frame.
    pub fn selected(&self) -> usize {
        self.frame().number.unwrap_or(0)
    }

    /// The number of the outermost frame.
    pub fn last(&self) -> usize {
        self.frames
            .iter()
            .rev()
            .find_map(|frame| frame.number)
            .unwrap_or(0)
    }

    pub fn select(&mut self, number: usize) {
        let number = Some(number.min(self.last()));
        self.position = self
            .frames
            .iter()
            .position(|frame| frame.number == number)
            .unwrap_or(self.position);
    }

    /// A call that refused its arguments has no variables, so it borrows those of its caller.
    pub fn place(&self) -> Option<Place> {
        let place_of = |frame: &TraceFrame| {
            Some(Place::new(&Binding::new(
                frame.env()?.clone(),
                frame.location.clone()?,
            )))
        };
        let mut outwards = self.frames.iter().zip(&self.places).skip(self.position);
        outwards.find_map(|(frame, place)| place.get_or_init(|| place_of(frame)).clone())
    }
}
