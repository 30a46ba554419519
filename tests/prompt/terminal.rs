//! A terminal with balas in it. Nothing here sleeps: a test waits for what the screen should come to show.
#![allow(
    unsafe_code,
    reason = "pseudo-terminals have no safe interface in our dependencies"
)]

use std::ffi::CStr;
use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::support::pty::Master;
use crate::support::{BALAS, Folder, Invocation};

const PATIENCE: Duration = Duration::from_secs(120);

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const HISTORY: &str = "state/balas/history";

/// A scratch folder that is the current one, the home, and the parent of the XDG folders.
pub struct Home {
    pub folder: Folder,
    variables: Vec<(&'static str, String)>,
}

impl Home {
    pub fn new() -> Self {
        Self::with(&[])
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let path = |name: &str| folder.0.join(name).display().to_string();
        let variables = vec![
            ("HOME", path("")),
            ("XDG_STATE_HOME", path("state")),
            ("XDG_CONFIG_HOME", path("config")),
            ("TERM", "xterm-256color".into()),
            ("LANG", "C.UTF-8".into()),
            ("PATH", std::env::var("PATH").unwrap()),
        ];
        Self { folder, variables }
    }

    pub fn env(mut self, name: &'static str, value: &str) -> Self {
        self.variables.push((name, value.into()));
        self
    }

    /// balas with pipes in place of a terminal.
    pub fn piped(&self, arguments: &[&str], input: &str) -> Invocation {
        let invocation = self.folder.balas(arguments).input(input);
        self.variables
            .iter()
            .fold(invocation, |invocation, (name, value)| {
                invocation.env(name, value)
            })
    }

    /// Starts balas, and waits for its first prompt.
    pub fn start(&self, arguments: &[&str]) -> Terminal {
        let terminal = self.launch(arguments, 30);
        terminal.wait("the first prompt", |screen| is_prompt(&cursor_row(screen)));
        terminal
    }

    /// Starts balas in a terminal of so many rows.
    pub fn launch(&self, arguments: &[&str], rows: u16) -> Terminal {
        self.launch_program(BALAS, arguments, rows)
    }

    pub fn launch_program(&self, program: &str, arguments: &[&str], rows: u16) -> Terminal {
        let (master, slave) = open_pair();
        set_size(&master, rows, 80);
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&self.folder.0)
            .env_clear()
            .envs(self.variables.clone());
        command
            .stdin(slave.try_clone().unwrap())
            .stdout(slave.try_clone().unwrap())
            .stderr(slave);
        let take_terminal = || {
            // A test that is run in the background inherits an ignored SIGINT, which balas would respect.
            // SAFETY: the default action needs no handler.
            unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
            rustix::process::setsid()?;
            Ok(rustix::process::ioctl_tiocsctty(rustix::stdio::stdin())?)
        };
        // SAFETY: the hook only makes system calls, and neither allocates nor locks.
        let child = unsafe { command.pre_exec(take_terminal) }.spawn().unwrap();
        drop(command);
        let display = Display {
            parser: vt100::Parser::new(nonzero(rows), nonzero(80), 0),
            bytes: Vec::new(),
            is_closed: false,
        };
        let display = Arc::new((Mutex::new(display), Condvar::new()));
        let (reader, shared) = (master.try_clone().unwrap(), display.clone());
        std::thread::spawn(move || watch(Master(reader), &shared));
        Terminal {
            master,
            child,
            display,
        }
    }
}

fn open_pair() -> (File, File) {
    static NAMING: Mutex<()> = Mutex::new(());
    let open = |path: &str| {
        OpenOptions::new()
            .read(true)
            .write(true)
            .custom_flags(libc::O_NOCTTY)
            .open(path)
            .unwrap()
    };
    let (master, _naming) = (open("/dev/ptmx"), NAMING.lock());
    // SAFETY: the descriptor is open, and the lock guards the buffer that `ptsname` returns.
    let name = unsafe {
        assert!(libc::grantpt(master.as_raw_fd()) == 0 && libc::unlockpt(master.as_raw_fd()) == 0);
        CStr::from_ptr(libc::ptsname(master.as_raw_fd()))
    };
    let slave = open(name.to_str().unwrap());
    (master, slave)
}

fn nonzero(count: u16) -> std::num::NonZeroU16 {
    count.try_into().unwrap()
}

fn set_size(master: &File, ws_row: u16, ws_col: u16) {
    tcsetwinsize(
        master,
        Winsize {
            ws_row,
            ws_col,
            ws_xpixel: 0,
            ws_ypixel: 0,
        },
    )
    .unwrap();
}

struct Display {
    parser: vt100::Parser,
    bytes: Vec<u8>,
    is_closed: bool,
}

fn watch(mut master: Master, (display, changed): &(Mutex<Display>, Condvar)) {
    let mut buffer = [0; 4096];
    loop {
        let count = master.read(&mut buffer).unwrap();
        let Ok(mut display) = display.lock() else {
            return;
        };
        display.parser.process(&buffer[..count]);
        display.bytes.extend(&buffer[..count]);
        display.is_closed = count == 0;
        changed.notify_all();
        if count == 0 {
            return;
        }
    }
}

pub fn text_of(screen: &vt100::Screen) -> String {
    screen
        .rows(0, screen.size().1.get())
        .map(|row| row.trim_end().to_owned() + "\n")
        .collect()
}

fn cursor_row(screen: &vt100::Screen) -> String {
    screen
        .rows(0, screen.size().1.get())
        .nth(screen.cursor_position().0.into())
        .unwrap_or_default()
}

fn is_prompt(row: &str) -> bool {
    row.trim_end().ends_with(">>")
}

pub struct Terminal {
    master: File,
    child: Child,
    display: Arc<(Mutex<Display>, Condvar)>,
}

impl Terminal {
    pub fn send(&self, keys: impl AsRef<[u8]>) -> &Self {
        (&self.master).write_all(keys.as_ref()).unwrap();
        self
    }

    pub fn paste(&self, text: &str) -> &Self {
        self.send(format!("\x1b[200~{}\x1b[201~", text.replace('\n', "\r")))
    }

    #[track_caller]
    fn wait_for_display(&self, what: &str, holds: impl Fn(&Display) -> bool) -> &Self {
        let (display, changed) = &*self.display;
        let is_pending = |display: &mut Display| !holds(display) && !display.is_closed;
        let (display, _) = changed
            .wait_timeout_while(display.lock().unwrap(), PATIENCE, is_pending)
            .unwrap();
        assert!(
            holds(&display),
            "expected {what}, but the screen is:\n{}",
            text_of(display.parser.screen()).trim_end()
        );
        self
    }

    #[track_caller]
    pub fn wait(&self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &Self {
        self.wait_for_display(what, |display| holds(display.parser.screen()))
    }

    /// Waits for a text to be on the screen. Rows end in a newline, with no blanks before it.
    #[track_caller]
    pub fn shows(&self, text: &str) -> &Self {
        self.wait(&format!("{text:?}"), |screen| {
            text_of(screen).contains(text)
        })
    }

    /// Waits for a text, and for an empty prompt below it.
    #[track_caller]
    pub fn answers(&self, text: &str) -> &Self {
        self.wait(&format!("{text:?} and a prompt"), |screen| {
            text_of(screen).contains(text) && is_prompt(&cursor_row(screen))
        })
    }

    /// Forgets the screen and enters a text, so that what is then on the screen came of it.
    pub fn enter(&self, text: &str) -> &Self {
        self.display
            .0
            .lock()
            .unwrap()
            .parser
            .process(b"\x1b[H\x1b[2J");
        self.send(text.replace('\n', "\r") + "\r")
    }

    /// Enters a text, and waits for the answer and the next prompt.
    #[track_caller]
    pub fn ask(&self, text: &str, answer: &str) -> &Self {
        self.enter(text).answers(answer)
    }

    pub fn text(&self) -> String {
        text_of(self.display.0.lock().unwrap().parser.screen())
    }

    /// All that has been written, with its escape sequences.
    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.display.0.lock().unwrap().bytes).into_owned()
    }

    pub fn resize(&self, rows: u16, columns: u16) {
        self.display
            .0
            .lock()
            .unwrap()
            .parser
            .screen_mut()
            .set_size(nonzero(rows), nonzero(columns));
        set_size(&self.master, rows, columns);
    }

    /// Resizes as most terminals do, breaking the lines anew. The cursor must be at the end of the text.
    pub fn rewrap(&self, columns: u16) {
        let parser = &mut self.display.0.lock().unwrap().parser;
        let (rows, lines) = (parser.screen().size().0, parser.screen().contents());
        *parser = vt100::Parser::new(rows, nonzero(columns), 0);
        parser.process(lines.trim_end().replace('\n', "\r\n").as_bytes());
        set_size(&self.master, rows.get(), columns);
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// rustyline hears only a signal that interrupts its read, so one that comes just after a key may need repeating.
    #[track_caller]
    pub fn signal_until(
        &self,
        signal: Signal,
        what: &str,
        holds: impl Fn(&vt100::Screen) -> bool,
    ) -> &Self {
        let (display, changed) = &*self.display;
        for _ in 0..10 {
            self.signal(signal);
            let is_pending = |display: &mut Display| !holds(display.parser.screen());
            let waited =
                changed.wait_timeout_while(display.lock().unwrap(), PATIENCE / 30, is_pending);
            if !waited.unwrap().1.timed_out() {
                break;
            }
        }
        self.wait(what, holds)
    }

    pub fn is_in_line_mode(&self) -> bool {
        tcgetattr(&self.master)
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON | LocalModes::ECHO)
    }

    #[track_caller]
    pub fn status(&mut self) -> ExitStatus {
        self.wait_for_display("the end of the program", |display| display.is_closed);
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Runs a test at a new prompt.
pub fn at_prompt(test: impl FnOnce(&mut Terminal)) {
    let home = Home::new();
    test(&mut home.start(&[]));
}

/// The cell at which a text first stands on the screen.
pub fn cell_of<'a>(screen: &'a vt100::Screen, text: &str) -> Option<&'a vt100::Cell> {
    let (row, column) = (0..)
        .zip(text_of(screen).lines())
        .find_map(|(row, line)| Some((row, line.find(text)?)))?;
    screen.cell(row, column as u16)
}
