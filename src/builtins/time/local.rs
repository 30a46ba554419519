//! The local time zone, which follows the variable TZ.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::Path;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::civil::{CYCLE, DAY};
use crate::os::system::environment_version;
use crate::runtime::{Static, Sym};

/// The zone last loaded.
struct Loaded {
    zone: TimeZone,
    /// The value of TZ that named it, and the version of the environment in which that was last seen.
    setting: Option<OsString>,
    version: u64,
    /// The abbreviation last given, which is usually the next one too.
    name: Option<Sym>,
}

static LOADED: Static<RefCell<Option<Loaded>>> = Static::new(RefCell::new(None));

fn with_current<T>(work: impl FnOnce(&mut Loaded) -> T) -> T {
    let (loaded, version) = (&mut *LOADED.borrow_mut(), environment_version());
    loaded.take_if(|known| {
        std::mem::replace(&mut known.version, version) != version
            && known.setting != std::env::var_os("TZ")
    });
    work(loaded.get_or_insert_with(|| {
        let setting = std::env::var_os("TZ");
        let name = setting
            .as_ref()
            .map_or("/etc/localtime".into(), |name| name.to_string_lossy());
        let zone = load(name.trim_start_matches(':')).unwrap_or(TimeZone::UTC);
        Loaded {
            zone,
            setting,
            version,
            name: None,
        }
    }))
}

pub fn current() -> TimeZone {
    with_current(|loaded| loaded.zone.clone())
}

/// The offset at an instant, whether it is summer time, and the zone's abbreviation.
pub fn at(seconds: i64) -> (i64, bool, Sym) {
    with_current(|Loaded { zone, name, .. }| {
        let info = zone.to_offset_info(timestamp(seconds));
        name.take_if(|name| name.bytes() != info.abbreviation().as_bytes());
        let name = name.get_or_insert_with(|| Sym::new(info.abbreviation()));
        (info.offset().seconds().into(), info.dst().is_dst(), *name)
    })
}

/// Reads the one file, where jiff's database would first list them all.
fn load(name: &str) -> Option<TimeZone> {
    let path =
        Path::new(&std::env::var_os("TZDIR").unwrap_or("/usr/share/zoneinfo".into())).join(name);
    if path.is_file() {
        return TimeZone::tzif(name, &std::fs::read(path).ok()?).ok();
    }
    // A rule that names a summer time and no dates gets those of the United States.
    TimeZone::posix(name)
        .or_else(|_| TimeZone::posix(&format!("{name},M3.2.0,M11.1.0")))
        .ok()
}

/// An instant that jiff can hold and at which every zone is as at the given one.
pub fn timestamp(seconds: i64) -> Timestamp {
    const FAR: i64 = 10 * CYCLE;
    let near = if seconds > FAR {
        FAR + seconds % CYCLE
    } else {
        seconds.max(-FAR)
    };
    Timestamp::from_second(near).unwrap_or_default()
}

/// The offset under which the wall clock shows a time. If it does so twice, `is_first` chooses;
/// if never, the offset from before the change holds.
pub fn offset_on_wall(zone: &TimeZone, wall: i64, is_first: bool) -> i64 {
    let offset_at = |seconds: i64| i64::from(zone.to_offset(timestamp(seconds)).seconds());
    let (before, after) = (offset_at(wall - DAY), offset_at(wall + DAY));
    let candidates = if is_first {
        [before, after]
    } else {
        [after, before]
    };
    candidates
        .into_iter()
        .find(|&offset| offset_at(wall - offset) == offset)
        .unwrap_or(before)
}
