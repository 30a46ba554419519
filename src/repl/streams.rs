//! Where the prompt reads and writes, whatever the program has done with its own streams.
//!
//! The editor, the reports and `$EDITOR` all use descriptors 0, 1 and 2. If one of those does not lead to the user,
//! the prompt *borrows* it: the number is made to lead to the terminal, and the program's `STDIN`, `STDOUT` or `STDERR`
//! moves to a copy of what it was. So the program's threads go on with the same files, and lose no buffered input.

use std::fs::File;
use std::io::IsTerminal;
use std::os::fd::{AsRawFd, OwnedFd, RawFd};

use rustix::fs::OFlags;
use rustix::termios::{
    InputModes, LocalModes, OptionalActions, OutputModes, Termios, tcgetattr, tcgetpgrp, tcsetattr,
};

use crate::os::diversion::{self, DETOURS, Detour};
use crate::os::mode::Mode;
use crate::os::{self, Io, Stream, descriptor, standard};
use crate::runtime::{Core, Vm, sym};
use crate::scheduler::turns;

/// Where entries come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feed {
    Keyboard,
    /// Standard input that is no terminal, and that the program has left alone.
    Pipe,
    /// Standard input is the program's data, and there is no terminal.
    Nothing,
}

struct Borrowed {
    number: RawFd,
    copy: OwnedFd,
    /// The program's stream, if it had that number.
    stream: Option<Io>,
}

#[derive(Default)]
struct Streams {
    /// `None` while no prompt is open.
    feed: Option<Feed>,
    borrowed: Vec<Borrowed>,
    /// The prompt's own streams, for the numbers that the program's do not have.
    own: [Option<Io>; 3],
    /// The mode that the program had put the terminal in.
    mode: Option<Termios>,
}

fn is_terminal(number: RawFd) -> bool {
    descriptor::borrow(number).is_terminal()
}

/// The terminal of this process, unless it runs in the background, where a read would stop it.
fn controlling_terminal() -> Option<OwnedFd> {
    let terminal = File::options()
        .read(true)
        .write(true)
        .open("/dev/tty")
        .ok()?;
    (tcgetpgrp(&terminal) == Ok(rustix::process::getpgrp())).then(|| terminal.into())
}

fn copy_of(number: RawFd) -> Option<OwnedFd> {
    rustix::io::fcntl_dupfd_cloexec(descriptor::borrow(number), 3).ok()
}

/// The terminal that descriptor 0 reads, to write to.
fn screen_of_keyboard() -> Option<OwnedFd> {
    match rustix::fs::fcntl_getfl(descriptor::borrow(0)) {
        Ok(flags) if flags.contains(OFlags::RDWR) => copy_of(0),
        _ => controlling_terminal(),
    }
}

/// Where a reopened descriptor led at first. A program that means to come back to it has kept a copy.
fn kept_original(number: RawFd) -> Option<OwnedFd> {
    const SEARCHED: RawFd = 1024;
    let original = diversion::original(number)?;
    copy_of((1..SEARCHED).find(|&other| descriptor::identity(other) == Some(original))?)
}

impl Streams {
    fn has_borrowed(&self, number: RawFd) -> bool {
        self.borrowed.iter().any(|it| it.number == number)
    }

    fn borrow(&mut self, number: RawFd, replacement: OwnedFd) -> Option<()> {
        let copy = copy_of(number)?;
        descriptor::duplicate_onto(replacement.as_raw_fd(), number).ok()?;
        let stream = standard::stream_of(number);
        if let Some(stream) = &stream {
            stream.channel.descriptor.set(copy.as_raw_fd());
            stream.channel.autoclose.set(false);
        }
        self.borrowed.push(Borrowed {
            number,
            copy,
            stream,
        });
        Some(())
    }

    fn find_feed(&mut self) -> Feed {
        if is_terminal(0) {
            return Feed::Keyboard;
        }
        let is_data = match self.feed {
            None => diversion::has_read_input(),
            Some(feed) => feed != Feed::Pipe,
        };
        if !is_data && !diversion::is_reopened(0) && standard::stream_of(0).is_some() {
            return Feed::Pipe;
        }
        controlling_terminal()
            .and_then(|terminal| self.borrow(0, terminal))
            .map_or(Feed::Nothing, |()| Feed::Keyboard)
    }
}

/// Makes the standard descriptors lead to the user. It is called again after each entry, which may have reopened one.
/// If `keeps_redirection`, output stays where the command line has sent it.
pub fn claim(vm: &mut Vm, keeps_redirection: bool) -> Feed {
    os::flush_all(vm);
    let streams = vm.state::<Streams>();
    let feed = streams.find_feed();
    streams.feed = Some(feed);
    for number in [1, 2] {
        let is_reopened = diversion::is_reopened(number);
        let replacement = match feed {
            _ if streams.has_borrowed(number) => None,
            Feed::Keyboard if is_terminal(number) => None,
            Feed::Keyboard if is_reopened || !keeps_redirection => screen_of_keyboard(),
            _ if is_reopened => kept_original(number).or_else(|| kept_original(3 - number)),
            _ => None,
        };
        replacement.and_then(|replacement| streams.borrow(number, replacement));
    }
    feed
}

pub fn feed(vm: &mut Vm) -> Feed {
    vm.state::<Streams>().feed.unwrap_or(Feed::Nothing)
}

/// Takes the terminal out of a raw mode that the program has put it in.
pub fn cook(vm: &mut Vm) {
    let usual = LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG;
    let Ok(before) = tcgetattr(descriptor::borrow(0)) else {
        return;
    };
    if !before.local_modes.contains(usual) {
        let mut mode = before.clone();
        mode.local_modes |= usual;
        mode.input_modes |= InputModes::ICRNL;
        mode.output_modes |= OutputModes::OPOST;
        let _ = tcsetattr(descriptor::borrow(0), OptionalActions::Now, &mode);
        vm.state::<Streams>().mode = Some(before);
    }
}

/// Undoes `claim` and `cook`.
pub fn give_back(vm: &mut Vm) {
    os::flush_all(vm);
    let streams = vm.state::<Streams>();
    if let Some(mode) = streams.mode.take() {
        let _ = tcsetattr(descriptor::borrow(0), OptionalActions::Now, &mode);
    }
    while let Some(borrowed) = streams.borrowed.pop() {
        let copy = borrowed.copy.as_raw_fd();
        let _ = descriptor::duplicate_onto(copy, borrowed.number);
        if let Some(stream) = borrowed.stream.filter(|it| it.descriptor() == copy) {
            stream.channel.descriptor.set(borrowed.number);
            stream.channel.autoclose.set(true);
        }
    }
    if streams.feed.take() == Some(Feed::Pipe) {
        diversion::forget_reads();
    }
}

fn own_stream(vm: &mut Vm, number: RawFd) -> Io {
    let make = || {
        let io = Io::blank(Core::Io.get());
        let flags = if number == 0 {
            libc::O_RDONLY
        } else {
            libc::O_WRONLY
        };
        io.attach(number, Mode::of_flags(flags));
        io.sync.set(true);
        io
    };
    let own = &mut vm.state::<Streams>().own[number as usize];
    own.take_if(|io| io.descriptor() != number);
    own.get_or_insert_with(make).clone()
}

/// The stream that entries are read from. It is `STDIN` where it can be, so that `gets` shares its buffer.
pub fn input(vm: &mut Vm) -> Io {
    standard::stream_of(0).unwrap_or_else(|| own_stream(vm, 0))
}

/// A stream that leads where results go.
pub fn screen(vm: &mut Vm) -> Io {
    standard::stream_of(1)
        .filter(is_plain)
        .unwrap_or_else(|| own_stream(vm, 1))
}

/// Whether a stream's writing is not stubbed, as a test may have it.
fn is_plain(io: &Io) -> bool {
    [sym!("write"), sym!("puts")]
        .into_iter()
        .all(|name| io.value().has_builtin(name))
}

/// Has `puts` and `warn` in the running thread pass by whatever now captures `$stdout` and `$stderr`.
pub fn add_detours(vm: &mut Vm, owner: u64) {
    for (number, global) in [(1, sym!("$stdout")), (2, sym!("$stderr"))] {
        let captor = vm.stored_global(global);
        let stream = captor.cast::<Stream>();
        if !stream.is_some_and(|io| io.descriptor() == number && is_plain(io)) {
            let detour = Detour {
                owner,
                thread: turns::current(vm),
                global,
                captor,
                screen: own_stream(vm, number).into(),
            };
            DETOURS.borrow_mut().push(detour);
        }
    }
}

pub fn remove_detours(owner: u64) {
    let _removed: Vec<_> = DETOURS
        .borrow_mut()
        .extract_if(.., |detour| detour.owner == owner)
        .collect();
}
