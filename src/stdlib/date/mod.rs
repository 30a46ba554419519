//! The `date` library, and the `time` library that stands on it.
//!
//! A Date and a DateTime hold the same thing, a `Day`, and differ only in their methods. Text
//! becomes `Fields` in `reading/`; `completion.rs` makes a date of those, and `time.rs` a Time.

mod arithmetic;
mod completion;
mod construction;
mod conversion;
mod day;
mod marshal;
mod parsing;
mod parts;
mod reading;
mod text;
mod time;

use std::cell::RefCell;

use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::{MONTHS, WEEKDAYS};
use crate::runtime::{Array, Class, Core, FromValue, Native, Obj, Result, Str, Unwind, Value, Vm};
use day::Day;
pub use time::install as install_time;

pub fn install(vm: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let date = object.define_class("Date", object);
    let date_time = object.define_class("DateTime", &date);
    date.include(Core::Comparable.get());
    date.define_class("Error", Core::ArgumentError.get());
    for class in [&date, &date_time] {
        class.set_allocator(|_, class| Ok(Day::default().into_date(class)));
    }
    define_constants(&date);
    let classes = Classes { date, date_time };
    arithmetic::install(&classes);
    construction::install(&classes);
    conversion::install(&classes);
    marshal::install(&classes);
    parsing::install(&classes);
    parts::install(&classes);
    text::install(&classes);
    *vm.state() = Some(classes);
    Ok(())
}

fn define_constants(date: &Class) {
    date.constant("ITALY", Calendar::ITALY.0);
    date.constant("ENGLAND", Calendar::ENGLAND.0);
    date.constant("JULIAN", f64::INFINITY);
    date.constant("GREGORIAN", f64::NEG_INFINITY);
    for (constant, names, first, length) in [
        ("MONTHNAMES", &MONTHS[..], 1, usize::MAX),
        ("ABBR_MONTHNAMES", &MONTHS[..], 1, 3),
        ("DAYNAMES", &WEEKDAYS[..], 0, usize::MAX),
        ("ABBR_DAYNAMES", &WEEKDAYS[..], 0, 3),
    ] {
        let names = names
            .iter()
            .map(|name| Some(Str::ascii(name.get(..length).unwrap_or(name)).frozen()));
        let list: Array = std::iter::repeat_n(None, first).chain(names).collect();
        date.constant(constant, list.frozen());
    }
}

#[derive(Clone)]
struct Classes {
    date: Class,
    date_time: Class,
}

fn classes(vm: &mut Vm) -> Classes {
    let classes: &mut Option<Classes> = vm.state();
    classes
        .clone()
        .expect("date's methods exist only once it is installed")
}

/// Whether a class is DateTime or descends from it.
fn has_clock(vm: &mut Vm, class: &Class) -> bool {
    let date_time = classes(vm).date_time;
    class.lineage().any(|ancestor| ancestor.same(&date_time))
}

#[cold]
fn invalid_date(vm: &mut Vm) -> Unwind {
    vm.error_at("Date::Error", "invalid date")
}

type Date = Obj<DateData>;

struct DateData(RefCell<Day>);

impl Native for DateData {
    const NAME: &'static str = "Date";
}

impl DateData {
    fn day(&self) -> Day {
        self.0.borrow().clone()
    }
}

impl Day {
    fn into_date(self, class: &Class) -> Value {
        Date::wrap(class, DateData(self.into())).into()
    }
}

impl FromValue for Day {
    #[inline]
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        day_of(value).ok_or_else(|| vm.wrong_type(value, DateData::NAME))
    }
}

fn day_of(value: &Value) -> Option<Day> {
    value.cast::<DateData>().map(|date| date.day())
}
