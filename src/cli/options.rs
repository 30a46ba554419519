//! Reading the command line, `RUBYOPT`, and the options on a script's `#!` line.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use crate::builtins::kernel::description;

const HELP: &str = "\
Usage: balas [options] [--] [script.rb | -] [arguments]

With no script, balas opens its prompt, or runs standard input if that is not a terminal.

Errors:
  --trace=FORM                 error reports as rich, full, ruby, json or html (also BALAS_TRACE)
  --backtrace-args             put argument values in Exception#backtrace
  --debug                      open the prompt in the frame of a crash or a failing test
  --interactive                open the prompt, over a pipe too, and after a script

Debugging:
  --break PLACE                stop at LINE, FILE:LINE, method or Class#method; may be repeated
  --record                     record the run, for `step back`, `why` and fuller reports

Running:
  -e CODE          run CODE; several make one program
  -c               check the syntax only
  -S NAME          run an installed gem's executable, or a script on PATH
  -I FOLDER        add to $LOAD_PATH (also RUBYLIB)
  -r LIBRARY       require LIBRARY first
  -C FOLDER        change to FOLDER first
  -w, -W[0|1|2]    turn warnings up or down; -W:[no-]CATEGORY switches one kind
  -v               print the version, and turn warnings up

Line by line:
  -n               run the program for each line of input, in $_
  -p               the same, and print $_
  -a               split each line into $F
  -F PATTERN       what -a splits on
  -l               chomp each line, and end what is printed with a newline
  -0[OCTAL]        the line separator
  -i[EXTENSION]    edit the input files in place, keeping backups if EXTENSION is given

  --version, --help
";

pub enum Request {
    Run(Box<Options>),
    Print(String),
}

#[derive(Default)]
pub struct Options {
    /// The lines of `-e`.
    pub code: Option<Vec<u8>>,
    pub script: Option<OsString>,
    pub arguments: Vec<OsString>,
    pub search_for_script: bool,
    pub check_only: bool,
    pub print_version: bool,
    pub load_path: Vec<OsString>,
    pub libraries: Vec<String>,
    pub folders: Vec<OsString>,
    /// 0, 1 or 2, as for `-W`.
    pub warning_level: Option<u8>,
    pub warning_categories: Vec<(String, bool)>,
    pub debug_global: bool,
    pub frozen_strings: Option<bool>,
    /// `EXTERNAL[:INTERNAL]`.
    pub encodings: Option<String>,
    pub lines: LineOptions,
    pub trace: Option<String>,
    pub backtrace_args: bool,
    pub post_mortem: bool,
    pub interactive: bool,
    pub breakpoints: Vec<String>,
    pub record: bool,
}

#[derive(Default)]
pub struct LineOptions {
    pub each_line: bool,
    pub print: bool,
    pub split: bool,
    pub chomp: bool,
    pub field_separator: Option<OsString>,
    /// The byte of `-0`; above 255 there is no separator.
    pub record_separator: Option<u32>,
    pub in_place: Option<OsString>,
}

type Words = VecDeque<OsString>;

impl Options {
    pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Request, String> {
        let (mut options, mut words) = (Self::default(), arguments.collect::<Words>());
        if let Some(inherited) = std::env::var_os("RUBYOPT") {
            options
                .read_embedded(inherited.as_bytes())
                .map_err(|message| format!("in RUBYOPT: {message}"))?;
        }
        if let Some(text) = options.read_options(&mut words)? {
            return Ok(Request::Print(text));
        }
        if options.code.is_none() {
            options.script = words.pop_front();
        }
        if options.print_version && options.code.is_none() && options.script.is_none() {
            return Ok(Request::Print(description() + "\n"));
        }
        options.arguments = words.into();
        Ok(Request::Run(Box::new(options)))
    }

    /// Takes the options on a first line such as `#!/usr/bin/ruby -w`.
    pub fn read_shebang(&mut self, text: &[u8]) -> Result<(), String> {
        let line = text
            .split(|&byte| byte == b'\n')
            .next()
            .filter(|line| line.starts_with(b"#!"))
            .unwrap_or_default();
        let name = ["ruby", "balas"]
            .iter()
            .find_map(|name| memchr::memmem::find(line, name.as_bytes()));
        let flags = name.and_then(|at| {
            memchr::memmem::find(&line[at..], b" -").map(|offset| &line[at + offset..])
        });
        // Editors' mode lines follow the options.
        let flags =
            flags.map(|flags| &flags[..memchr::memmem::find(flags, b"-*-").unwrap_or(flags.len())]);
        self.read_embedded(flags.unwrap_or_default())
    }

    fn read_embedded(&mut self, text: &[u8]) -> Result<(), String> {
        let words = text
            .split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty());
        self.read_options(&mut words.map(|word| OsString::from_vec(word.into())).collect())
            .map(drop)
    }

    /// Takes the leading options off `words`. Gives the text that `--help` or `--version` asks for.
    fn read_options(&mut self, words: &mut Words) -> Result<Option<String>, String> {
        while let Some(word) =
            words.pop_front_if(|word| word.len() > 1 && word.as_bytes().starts_with(b"-"))
        {
            match word.as_bytes() {
                b"--" => break,
                b"-h" | b"--help" => return Ok(Some(HELP.into())),
                b"--version" => return Ok(Some(description() + "\n")),
                [b'-', b'-', ..] => self.read_long(&word.to_string_lossy()[2..], words)?,
                short => self.read_short(&short[1..], words)?,
            }
        }
        Ok(None)
    }

    fn read_long(&mut self, option: &str, words: &mut Words) -> Result<(), String> {
        let (name, attached) = option
            .split_once('=')
            .map_or((option, None), |(name, value)| (name, Some(value)));
        let mut value = || {
            let next = || {
                words
                    .pop_front()
                    .map(|word| word.to_string_lossy().into_owned())
            };
            attached
                .map(String::from)
                .or_else(next)
                .ok_or_else(|| format!("--{name} needs a value"))
        };
        match name {
            "trace" => self.trace = Some(value()?),
            "backtrace-args" => self.backtrace_args = true,
            "debug" => self.post_mortem = true,
            "interactive" => self.interactive = true,
            "break" => self.breakpoints.push(value()?),
            "record" => self.record = true,
            "verbose" => self.warning_level = Some(2),
            "encoding" | "external-encoding" => self.encodings = Some(value()?),
            "internal-encoding" => {
                self.encodings = Some(format!(
                    "{}:{}",
                    self.encodings.take().unwrap_or_default(),
                    value()?
                ))
            }
            "enable" | "disable" => value()?
                .split(',')
                .try_for_each(|feature| self.switch(feature, name == "enable"))?,
            // There is no JIT to switch on, and programs run the same without one.
            "jit" | "yjit" => {}
            _ => match name.split_once('-') {
                Some((verb @ ("enable" | "disable"), feature)) => {
                    self.switch(feature, verb == "enable")?
                }
                _ => {
                    return Err(format!(
                        "invalid option --{option} (--help lists the options)"
                    ));
                }
            },
        }
        Ok(())
    }

    fn switch(&mut self, feature: &str, on: bool) -> Result<(), String> {
        match &*feature.replace('_', "-") {
            "frozen-string-literal" => self.frozen_strings = Some(on),
            // These name parts of CRuby's start-up that balas does not have.
            "gems" | "gem" | "did-you-mean" | "error-highlight" | "syntax-suggest" | "jit"
            | "yjit" => {}
            _ => {
                return Err(format!(
                    "unknown feature '{feature}' for --enable or --disable"
                ));
            }
        }
        Ok(())
    }

    fn read_short(&mut self, mut letters: &[u8], words: &mut Words) -> Result<(), String> {
        while let Some(&letter) = letters.split_off_first() {
            let mut rest = || OsString::from_vec(std::mem::take(&mut letters).into());
            let mut value = || {
                let attached = Some(rest()).filter(|value| !value.is_empty());
                attached
                    .or_else(|| words.pop_front())
                    .ok_or_else(|| format!("-{} needs a value", letter as char))
            };
            match letter {
                b'e' => self
                    .code
                    .get_or_insert_default()
                    .extend(value()?.as_bytes().iter().chain(b"\n")),
                b'I' => self
                    .load_path
                    .extend(std::env::split_paths(&value()?).map(OsString::from)),
                b'r' => self.libraries.push(value()?.to_string_lossy().into_owned()),
                b'C' | b'X' => self.folders.push(value()?),
                b'E' => self.encodings = Some(value()?.to_string_lossy().into_owned()),
                b'F' => self.lines.field_separator = Some(value()?),
                b'i' => self.lines.in_place = Some(rest()),
                b'U' => self.encodings = Some(":UTF-8".into()),
                b'c' => self.check_only = true,
                b'S' => self.search_for_script = true,
                b'd' => self.debug_global = true,
                b'w' => self.warning_level = Some(2),
                b'v' => (self.print_version, self.warning_level) = (true, Some(2)),
                b'n' => self.lines.each_line = true,
                b'p' => (self.lines.each_line, self.lines.print) = (true, true),
                b'a' => self.lines.split = true,
                b'l' => self.lines.chomp = true,
                b'W' => letters = self.read_warnings(letters),
                b'0' => {
                    let digits = letters
                        .iter()
                        .take(3)
                        .take_while(|digit| (b'0'..=b'7').contains(digit))
                        .count();
                    let number = letters[..digits]
                        .iter()
                        .fold(0, |number, digit| number * 8 + u32::from(digit - b'0'));
                    self.lines.record_separator = Some(if digits > 0 && number == 0 {
                        PARAGRAPHS
                    } else {
                        number
                    });
                    letters = &letters[digits..];
                }
                _ => {
                    return Err(format!(
                        "invalid option -{} (--help lists the options)",
                        letter.escape_ascii()
                    ));
                }
            }
        }
        Ok(())
    }

    /// Reads what follows `-W`, and gives back the rest.
    fn read_warnings<'a>(&mut self, letters: &'a [u8]) -> &'a [u8] {
        match letters {
            [b':', category @ ..] => {
                let category = String::from_utf8_lossy(category);
                let name = category.strip_prefix("no-");
                self.warning_categories
                    .push((name.unwrap_or(&category).into(), name.is_none()));
                &[]
            }
            [level @ b'0'..=b'2', rest @ ..] => {
                self.warning_level = Some(level - b'0');
                rest
            }
            _ => {
                self.warning_level = Some(2);
                letters
            }
        }
    }
}

/// The `record_separator` of `-00`.
pub const PARAGRAPHS: u32 = u32::MAX;
