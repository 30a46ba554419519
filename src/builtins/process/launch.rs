//! The arguments of `spawn`, `system` and `exec`, and starting the program that they describe.

use std::ffi::{OsStr, OsString};
use std::io::Error;
use std::os::fd::{AsFd, AsRawFd, OwnedFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::rc::Rc;

use bstr::ByteSlice;
use rustix::io::FdFlags;

use super::limits;
use crate::builtins::io::{self, Request};
use crate::os::{self, Io, Path, children, descriptor, system};
use crate::runtime::{
    Core, Hash, Keywords, Result, Sym, Unwind, Value, Vm, boolean_option, convert_to_int, raise,
};

/// What a descriptor of the child is to be.
#[derive(Clone)]
enum Source {
    Parent(RawFd),
    Opened(Rc<OwnedFd>),
    /// Whatever another of the child's descriptors becomes.
    Child(RawFd),
    Closed,
}

#[derive(Default)]
pub struct Launch {
    program: OsString,
    /// The arguments, starting with the name that the program is to see as its own.
    words: Vec<OsString>,
    environment: Vec<(OsString, Option<OsString>)>,
    clears_environment: bool,
    closes_others: bool,
    directory: Option<Path>,
    redirections: Vec<(RawFd, Source)>,
    group: Option<i32>,
    user_id: Option<u32>,
    group_id: Option<u32>,
    umask: Option<i64>,
    limits: Vec<(i32, [system::Limit; 2])>,
    /// The controlling terminal of a new session.
    terminal: Option<Rc<OwnedFd>>,
}

const SHELL_CHARACTERS: &[u8] = b"*?{}[]<>()~&|\\$;'`\"\n#";
const SHELL_WORDS: &str = "! . : alias bg break case cd command continue do done elif else esac \
    eval exec exit export fc \
    fg fi for getopts hash if in jobs read readonly return set shift then times trap type ulimit umask unalias unset \
    until wait while";

fn c_string(vm: &mut Vm, value: &Value) -> Result<OsString> {
    let text = vm.convert_to_str(value)?;
    if text.bytes(vm).contains(&0) {
        raise!(vm, ArgumentError, "string contains null byte");
    }
    Ok(OsStr::from_bytes(text.bytes(vm)).into())
}

fn as_options(vm: &mut Vm, value: Option<&Value>) -> Result<Option<Hash>> {
    value
        .filter(|value| value.as_str().is_none() && value.as_array().is_none())
        .map_or(Ok(None), |value| vm.try_to_hash(value))
}

impl Launch {
    /// Reads `[environment,] command, arguments... [, options]`.
    /// With `may_use_shell`, a lone string is a command line.
    pub fn parse(vm: &mut Vm, mut values: &[Value], may_use_shell: bool) -> Result<Self> {
        let mut launch = Self::default();
        let options = as_options(vm, values.last())?;
        values = &values[..values.len() - usize::from(options.is_some())];
        if let Some(environment) = as_options(vm, values.first())? {
            launch.add_environment(vm, &environment)?;
            values = &values[1..];
        }
        let Some((command, arguments)) = values.split_first() else {
            return Err(vm.arity_error(0, 1, None));
        };
        let pair = vm.try_to_array(command)?.map(|pair| pair.to_vec());
        let (program, name) = match pair.as_deref() {
            Some([program, name]) => (program, Some(name)),
            Some(_) => raise!(vm, ArgumentError, "wrong first argument"),
            None => (command, None),
        };
        launch.program = Path::convert(vm, program)?.as_os().into();
        launch
            .words
            .push(name.map_or_else(|| Ok(launch.program.clone()), |name| c_string(vm, name))?);
        for argument in arguments {
            launch.words.push(c_string(vm, argument)?);
        }
        if may_use_shell && pair.is_none() && arguments.is_empty() {
            launch.split_command_line();
        }
        for (key, value) in options
            .iter()
            .flat_map(|options| options.iter())
            .collect::<Vec<_>>()
        {
            launch.add_option(vm, &key, &value)?;
        }
        Ok(launch)
    }

    /// A line that uses nothing of the shell's is run without one.
    fn split_command_line(&mut self) {
        let line = std::mem::take(&mut self.program);
        let words: Vec<&[u8]> = line
            .as_bytes()
            .split(|byte| b" \t".contains(byte))
            .filter(|word| !word.is_empty())
            .collect();
        let first = words.first().copied().unwrap_or_default();
        let needs_shell = line.as_bytes().find_byteset(SHELL_CHARACTERS).is_some()
            || first.contains(&b'=')
            || SHELL_WORDS.split(' ').any(|word| word.as_bytes() == first);
        (self.program, self.words) = match needs_shell {
            true => (
                "/bin/sh".into(),
                vec!["sh".into(), "-c".into(), line.clone()],
            ),
            false => (
                OsStr::from_bytes(first).into(),
                words
                    .iter()
                    .map(|word| OsStr::from_bytes(word).into())
                    .collect(),
            ),
        };
    }

    pub fn add_environment(&mut self, vm: &mut Vm, variables: &Hash) -> Result<()> {
        for (name, value) in variables.iter().collect::<Vec<_>>() {
            let name = c_string(vm, &name)?;
            if name.as_bytes().contains(&b'=') {
                raise!(
                    vm,
                    ArgumentError,
                    "environment name contains a equal : {}",
                    name.display()
                );
            }
            self.environment.push((
                name,
                value
                    .non_nil()
                    .map(|value| c_string(vm, &value))
                    .transpose()?,
            ));
        }
        Ok(())
    }

    pub fn add_option(&mut self, vm: &mut Vm, key: &Value, value: &Value) -> Result<()> {
        let Some(name) = key
            .as_sym()
            .map(Sym::text)
            .filter(|name| !matches!(&**name, "in" | "out" | "err"))
        else {
            return self.add_redirection(vm, key, value);
        };
        match &*name {
            "chdir" => self.directory = Some(Path::convert(vm, value)?),
            "unsetenv_others" => self.clears_environment = boolean_option(vm, &name, value)?,
            "close_others" => self.closes_others = boolean_option(vm, &name, value)?,
            "umask" => self.umask = Some(vm.convert_to_i64(value)?),
            "uid" => self.user_id = Some(super::identity::user_id(vm, value)? as u32),
            "gid" => self.group_id = Some(super::identity::group_id(vm, value)? as u32),
            "pgroup" if !value.is_truthy() => self.group = None,
            "pgroup" if value.same(&Value::TRUE) => self.group = Some(0),
            "pgroup" => match convert_to_int(vm, value)? {
                group @ ..0 => raise!(vm, ArgumentError, "negative process group ID : {group}"),
                group => self.group = Some(group),
            },
            _ => {
                let Some(resource) = name.strip_prefix("rlimit_") else {
                    raise!(vm, ArgumentError, "wrong exec option symbol: {name}");
                };
                let Some(resource) = limits::resource_named(&resource.to_uppercase()) else {
                    raise!(vm, ArgumentError, "wrong exec rlimit option: {name}");
                };
                let (soft, hard) = value
                    .as_array()
                    .map_or((value.clone(), value.clone()), |pair| {
                        (pair.at(0), pair.at(-1))
                    });
                self.limits.push((
                    resource,
                    [limits::amount(vm, &soft)?, limits::amount(vm, &hard)?],
                ));
            }
        }
        Ok(())
    }

    fn add_redirection(&mut self, vm: &mut Vm, key: &Value, value: &Value) -> Result<()> {
        if key.as_str().is_some() {
            raise!(vm, ArgumentError, "wrong exec option");
        }
        let keys = key
            .as_array()
            .map_or_else(|| vec![key.clone()], |keys| keys.to_vec());
        let targets: Vec<RawFd> = keys
            .iter()
            .map(|key| descriptor_of(vm, key))
            .collect::<Result<_>>()?;
        let is_named =
            |value: &Value, name: &str| value.as_sym().is_some_and(|own| own.text() == name);
        let source = match value.as_array() {
            _ if is_named(value, "close") => Source::Closed,
            Some(list) if is_named(&list.at(0), "child") => {
                Source::Child(descriptor_of(vm, &list.at(1))?)
            }
            Some(list) => {
                let flags =
                    Request::parse(vm, list.get(1), Keywords::default(), libc::O_RDONLY)?.flags;
                let permissions = list
                    .get(2)
                    .map_or(Ok(0o644), |bits| vm.convert_to_i64(&bits))?;
                open_source(vm, &list.at(0), flags, permissions as u32)?
            }
            None if value.as_str().is_some() => {
                let writes = targets.iter().all(|target| matches!(target, 1 | 2));
                let flags = if writes {
                    libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC
                } else {
                    libc::O_RDONLY
                };
                open_source(vm, value, flags, 0o644)?
            }
            None => Source::Parent(descriptor_of(vm, value)?),
        };
        for target in targets {
            if self.redirections.iter().any(|(own, _)| *own == target) {
                raise!(vm, ArgumentError, "fd {target} specified twice");
            }
            self.redirections.push((target, source.clone()));
        }
        Ok(())
    }

    /// Gives the child one end of a pipe, unless an option has claimed that descriptor.
    pub fn connect(&mut self, target: RawFd, end: OwnedFd) {
        if !self.redirections.iter().any(|(own, _)| *own == target) {
            self.redirections
                .push((target, Source::Opened(Rc::new(end))));
        }
    }

    /// Starts a session for the child, with `terminal` as its terminal and its standard streams.
    pub fn run_on_terminal(&mut self, terminal: OwnedFd) {
        let terminal = Rc::new(terminal);
        for target in 0..=2 {
            if !self.redirections.iter().any(|(own, _)| *own == target) {
                self.redirections
                    .push((target, Source::Opened(terminal.clone())));
            }
        }
        self.terminal = Some(terminal);
    }

    /// The descriptor of ours that the child's `target` is to be a copy of.
    fn resolve(&self, mut target: RawFd) -> Option<RawFd> {
        for _ in 0..=self.redirections.len() {
            match self
                .redirections
                .iter()
                .find(|(own, _)| *own == target)
                .map(|(_, source)| source)
            {
                None => return Some(target),
                Some(Source::Parent(descriptor)) => return Some(*descriptor),
                Some(Source::Opened(descriptor)) => return Some(descriptor.as_raw_fd()),
                Some(Source::Child(other)) => target = *other,
                Some(Source::Closed) => break,
            }
        }
        None
    }

    fn command(&self, program: &OsStr, words: &[OsString]) -> std::io::Result<Command> {
        let mut command = Command::new(program);
        if let Some((name, arguments)) = words.split_first() {
            command.arg0(name).args(arguments);
        }
        if self.clears_environment {
            command.env_clear();
        }
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        if let Some(directory) = &self.directory {
            command.current_dir(directory.as_os());
        }
        if let Some(group) = self.group {
            command.process_group(group);
        }
        if let Some(id) = self.user_id {
            command.uid(id);
        }
        if let Some(id) = self.group_id {
            command.gid(id);
        }
        if let Some(terminal) = &self.terminal {
            let terminal = terminal.try_clone()?;
            system::before_exec(&mut command, move || {
                system::setsid()?;
                Ok(rustix::process::ioctl_tiocsctty(&terminal)?)
            });
        }
        self.arrange_descriptors(&mut command)?;
        if self.umask.is_some() || !self.limits.is_empty() {
            let (umask, limits) = (self.umask, self.limits.clone());
            system::before_exec(&mut command, move || {
                umask.map(|bits| {
                    rustix::process::umask(rustix::fs::Mode::from_bits_truncate(bits as _))
                });
                limits
                    .iter()
                    .try_for_each(|&(resource, amounts)| system::set_limit(resource, amounts))
            });
        }
        Ok(command)
    }

    fn arrange_descriptors(&self, command: &mut Command) -> std::io::Result<()> {
        // Copies above every target cannot be overwritten while the targets are being set.
        let floor = self
            .redirections
            .iter()
            .map(|(target, _)| target.saturating_add(1))
            .fold(3, RawFd::max);
        let (mut moves, mut placeholders) = (Vec::new(), Vec::new());
        for &(target, _) in &self.redirections {
            let copy = self
                .resolve(target)
                .map(|source| rustix::io::fcntl_dupfd_cloexec(descriptor::borrow(source), floor));
            let copy = copy.transpose()?;
            if let Some(copy) = &copy {
                // Programs expect their standard streams to block.
                (target <= 2)
                    .then(|| descriptor::set_nonblocking(copy.as_fd(), false))
                    .transpose()?;
                // This keeps the number from being given to the pipe on which the child reports a failed start.
                placeholders.push(rustix::io::fcntl_dupfd_cloexec(copy, target.max(3))?);
            }
            match (target, copy) {
                (0, Some(copy)) => drop(command.stdin(copy)),
                (1, Some(copy)) => drop(command.stdout(copy)),
                (2, Some(copy)) => drop(command.stderr(copy)),
                (_, copy) => moves.push((target, copy)),
            }
        }
        if moves.is_empty() && !self.closes_others {
            return Ok(());
        }
        let highest = if self.closes_others {
            highest_descriptor()
        } else {
            0
        };
        system::before_exec(command, move || {
            let _held = &placeholders;
            let drop_on_exec = |number| {
                // One that is not open needs no closing.
                let _ = rustix::io::fcntl_setfd(descriptor::borrow(number), FdFlags::CLOEXEC);
            };
            (3..=highest).for_each(drop_on_exec);
            for (target, copy) in &moves {
                match copy {
                    Some(copy) => descriptor::duplicate_onto(copy.as_raw_fd(), *target)?,
                    None => drop_on_exec(*target),
                }
            }
            Ok(())
        });
        Ok(())
    }

    /// Runs `start` on the command, and again through the shell if the file turns out to be a script with no `#!`.
    fn attempt<T>(&self, start: impl Fn(Command) -> std::io::Result<T>) -> std::io::Result<T> {
        let start = |command| os::terminal::with_signals(|| start(command));
        if self.program.is_empty() {
            return Err(Error::from_raw_os_error(libc::ENOENT));
        }
        self.command(&self.program, &self.words)
            .and_then(start)
            .or_else(|error| {
                if error.raw_os_error() != Some(libc::ENOEXEC) {
                    return Err(error);
                }
                let words = [
                    &["sh".into(), self.program_file()],
                    self.words.get(1..).unwrap_or_default(),
                ]
                .concat();
                self.command("/bin/sh".as_ref(), &words).and_then(start)
            })
    }

    /// The program's file, which the shell would not look for on the PATH.
    fn program_file(&self) -> OsString {
        let given = self.environment.iter().rfind(|(name, _)| name == "PATH");
        let path = given.map_or_else(|| std::env::var_os("PATH"), |(_, path)| path.clone());
        let is_program = |file: &std::path::PathBuf| {
            file.is_file() && rustix::fs::access(file, rustix::fs::Access::EXEC_OK).is_ok()
        };
        path.filter(|_| !self.program.as_bytes().contains(&b'/'))
            .and_then(|path| {
                std::env::split_paths(&path)
                    .map(|folder| folder.join(&self.program))
                    .find(is_program)
            })
            .map_or_else(|| self.program.clone(), Into::into)
    }

    fn failure(&self, vm: &mut Vm, error: Error) -> Unwind {
        match self
            .directory
            .as_ref()
            .filter(|directory| !directory.as_os().is_dir())
        {
            Some(directory) => directory.failure(vm, error, ""),
            None => vm.system_error(error, "", &self.program.to_string_lossy()),
        }
    }

    /// Starts the child, and gives its id.
    pub fn spawn(self, vm: &mut Vm) -> Result<i32> {
        os::channel::deliver_all(vm)?;
        self.attempt(|mut command| command.spawn().map(|child| child.id() as i32))
            .or_else(|error| {
                children::record_failed_start(vm)?;
                Err(self.failure(vm, error))
            })
    }

    /// Replaces this process, or raises.
    pub fn exec(self, vm: &mut Vm) -> Result<()> {
        crate::builtins::kernel::check_may_end(vm)?;
        os::channel::deliver_all(vm)?;
        // An attempt changes this very process, so what it changes is saved in case it fails.
        let on_pipe = system::action(libc::SIGPIPE);
        let directory = self
            .directory
            .as_ref()
            .and_then(|_| std::env::current_dir().ok());
        let save = |&(target, _): &(RawFd, Source)| {
            let floor = self
                .redirections
                .iter()
                .map(|(own, _)| own.saturating_add(1));
            let original = descriptor::borrow(target);
            let copy = rustix::io::fcntl_dupfd_cloexec(original, floor.fold(3, RawFd::max));
            Some((target, copy.ok()?, rustix::io::fcntl_getfd(original).ok()?))
        };
        let saved: Vec<_> = self.redirections.iter().filter_map(save).collect();
        let editing = os::terminal::restore();
        self.attempt(|mut command| Err(command.exec()))
            .map_err(|error| {
                let _ = system::set_action(libc::SIGPIPE, on_pipe);
                let _ = directory.map(std::env::set_current_dir);
                for (target, copy, flags) in saved {
                    let _ = descriptor::duplicate_onto(copy.as_raw_fd(), target);
                    let _ = rustix::io::fcntl_setfd(descriptor::borrow(target), flags);
                }
                editing.iter().for_each(os::terminal::resume);
                self.failure(vm, error)
            })
    }

    /// How messages name the command.
    pub fn label(&self) -> String {
        match &self.words[..] {
            [_, _, line] if self.program == "/bin/sh" => line.display().to_string(),
            _ => self.program.display().to_string(),
        }
    }
}

fn highest_descriptor() -> RawFd {
    let names = std::fs::read_dir("/dev/fd").into_iter().flatten().flatten();
    names
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
        .max()
        .unwrap_or(1023)
}

fn open_source(vm: &mut Vm, path: &Value, flags: i32, permissions: u32) -> Result<Source> {
    let path = Path::convert(vm, path)?;
    Ok(Source::Opened(Rc::new(io::open_descriptor(
        vm,
        &path,
        flags,
        Some(permissions),
    )?)))
}

fn descriptor_of(vm: &mut Vm, value: &Value) -> Result<RawFd> {
    match value.as_sym().map(Sym::text).as_deref() {
        Some("in") => Ok(0),
        Some("out") => Ok(1),
        Some("err") => Ok(2),
        Some(other) => raise!(vm, ArgumentError, "wrong exec redirect symbol: {other}"),
        None if value.is_integer() => match convert_to_int(vm, value)? {
            ..0 => raise!(vm, ArgumentError, "negative file descriptor"),
            number => Ok(number),
        },
        None => {
            let io = Io::try_convert(vm, value)?
                .ok_or_else(|| vm.error(Core::ArgumentError, "wrong exec redirect"))?;
            io.settle(vm).map(|_| io.descriptor())
        }
    }
}
