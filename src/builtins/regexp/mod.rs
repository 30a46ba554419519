//! Regexp and MatchData.

mod construction;
mod display;
mod match_data;
mod matching;
mod object;
mod search;

pub use construction::literal;
pub use match_data::{Match, undefined_group};
pub use matching::{match_at, match_operator, matches_at};
pub use object::Regexp;
pub use search::{Needle, Search, broken_text_error};

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    object::install();
    construction::install();
    display::install();
    matching::install(vm);
    match_data::install();
}
