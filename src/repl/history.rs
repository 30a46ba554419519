//! The history file: one self-contained line for each entry, only ever appended. `docs/prompt.md` has the format.

use std::fs::{DirBuilder, File, OpenOptions, Permissions};
use std::io::{Error, ErrorKind, Read, Result, Seek, SeekFrom, Write};
use std::os::unix::fs::{DirBuilderExt, FileExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use crate::builtins::exception::reason;
use crate::text::json::quote;

const VERSION: u32 = 1;
/// How much of the file's end is read, so that years of entries do not slow the start.
const WINDOW: u64 = 4 << 20;

#[derive(Default)]
pub struct History {
    pub entries: Vec<String>,
    path: Option<PathBuf>,
    has_warned: bool,
}

/// A file of ours in an XDG folder. A relative folder is ignored, since it would depend on the current one.
pub fn xdg_file(variable: &str, in_home: &str, name: &str) -> Option<PathBuf> {
    let absolute = |name| {
        std::env::var_os(name)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
    };
    let folder = absolute(variable).or_else(|| Some(absolute("HOME")?.join(in_home)))?;
    Some(folder.join("balas").join(name))
}

impl History {
    pub fn open() -> Self {
        let mut history = Self {
            path: xdg_file("XDG_STATE_HOME", ".local/state", "history"),
            ..Self::default()
        };
        match history.path.as_deref().map(read_window) {
            None => {
                history.warn("is not saved, since neither XDG_STATE_HOME nor HOME names a folder")
            }
            Some(Err(error)) if error.kind() == ErrorKind::NotFound => {}
            Some(Err(error)) => history.warn(&format!("cannot be read: {}", reason(&error))),
            Some(Ok(bytes)) => history.take_in(&bytes),
        }
        history
    }

    fn take_in(&mut self, bytes: &[u8]) {
        let mut damaged = 0;
        for line in bytes
            .split(|&byte| byte == b'\n')
            .map(<[u8]>::trim_ascii)
            .filter(|line| !line.is_empty())
        {
            match decode(line) {
                Some(Record::Entry(entry)) => self.entries.push(entry),
                Some(Record::OfLaterVersion) => {}
                None => damaged += 1,
            }
        }
        if damaged > 0 {
            self.warn(&format!("has damaged lines ({damaged}), which are skipped"));
        }
    }

    /// Adds an entry, unless it repeats the one before.
    pub fn add(&mut self, entry: &str) {
        if self.entries.last().is_some_and(|last| last == entry) {
            return;
        }
        self.entries.push(entry.into());
        if let Some(Err(error)) = self.path.as_deref().map(|path| append(path, entry)) {
            self.warn(&format!("cannot be written: {}", reason(&error)));
        }
    }

    fn warn(&mut self, fault: &str) {
        if !std::mem::replace(&mut self.has_warned, true) {
            let place = self
                .path
                .as_ref()
                .map(|path| format!(" {}", path.display()))
                .unwrap_or_default();
            let _ = writeln!(
                std::io::stderr(),
                "balas: warning: the history{place} {fault}"
            );
        }
    }
}

/// Opens without waiting, should the path be a named pipe.
fn open(path: &Path, options: &mut OpenOptions) -> Result<File> {
    options.read(true).custom_flags(libc::O_NONBLOCK).open(path)
}

fn read_window(path: &Path) -> Result<Vec<u8>> {
    let mut file = open(path, &mut OpenOptions::new())?;
    let length = file.metadata()?.len();
    let start = length.saturating_sub(WINDOW);
    file.seek(SeekFrom::Start(start))?;
    let mut bytes = Vec::new();
    file.take(length - start).read_to_end(&mut bytes)?;
    if start > 0 {
        bytes.drain(..memchr::memchr(b'\n', &bytes).unwrap_or(bytes.len()));
    }
    Ok(bytes)
}

fn append(path: &Path, entry: &str) -> Result<()> {
    let folder = path
        .parent()
        .ok_or_else(|| Error::from(ErrorKind::NotFound))?;
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(folder)?;
    let mut file = open(
        path,
        OpenOptions::new().append(true).create(true).mode(0o600),
    )?;
    let metadata = file.metadata()?;
    if metadata.is_file() && metadata.permissions().mode() & 0o077 != 0 {
        file.set_permissions(Permissions::from_mode(0o600))?;
    }
    let mut last = [b'\n'];
    if let Some(offset) = metadata.len().checked_sub(1) {
        file.read_at(&mut last, offset)?;
    }
    // A line that was cut short must not take this one with it.
    let separator = if last == [b'\n'] { "" } else { "\n" };
    let time = jiff::Timestamp::now().strftime("%Y-%m-%dT%H:%M:%SZ");
    // In one write, which the system does not interleave with another prompt's.
    file.write_all(format!("{separator}v{VERSION} {time} {}\n", quote(entry)).as_bytes())
}

enum Record {
    Entry(String),
    OfLaterVersion,
}

fn decode(line: &[u8]) -> Option<Record> {
    let (version, rest) = str::from_utf8(line)
        .ok()?
        .strip_prefix('v')?
        .split_once(' ')?;
    if version.parse::<u32>().ok()? > VERSION {
        return Some(Record::OfLaterVersion);
    }
    let (_time, quoted) = rest.split_once(' ')?;
    let (mut characters, mut entry) = (quoted.strip_prefix('"')?.chars(), String::new());
    loop {
        entry.push(match characters.next()? {
            '"' => return characters.next().is_none().then_some(Record::Entry(entry)),
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                'u' => char::from_u32(
                    u32::from_str_radix(&characters.by_ref().take(4).collect::<String>(), 16)
                        .ok()?,
                )?,
                plain @ ('"' | '\\') => plain,
                _ => return None,
            },
            control if control.is_control() => return None,
            plain => plain,
        });
    }
}
