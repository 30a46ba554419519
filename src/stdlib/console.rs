//! `io/console`: a terminal's size and modes. `ruby/io/console.rb` builds on these.

use std::cell::RefCell;

use rustix::termios::{
    self, InputModes, LocalModes, OptionalActions, OutputModes, QueueSelector, SpecialCodeIndex,
    Termios,
};

use crate::os::Io;
use crate::runtime::{
    Array, Block, Core, Keywords, Native, Obj, Result, Str, Value, Vm, methods, raise,
    required_block, system_text,
};

pub fn install(_: &mut Vm) -> Result<()> {
    Core::Io.get().define(methods! {
        "winsize" => size,
        "winsize=" => set_size,
        "echo?" => |vm: &mut Vm, this: Io| Ok(modes(vm, &this)?.local_modes.contains(LocalModes::ECHO)),
        "echo=" => |vm: &mut Vm, this: Io, on: bool| change(vm, this, None, |modes| set_echo(modes, on)),
        "noecho" => |vm: &mut Vm, this: Io, block: Block| change(vm, this, Some(block), |modes| set_echo(modes, false)),
        "raw" => |vm: &mut Vm, this: Io, keywords: Keywords, block: Option<Block>| {
            let edit = raw_edit(vm, keywords)?;
            let block = required_block(vm, block)?;
            change(vm, this, Some(block), edit)
        },
        "raw!" => |vm: &mut Vm, this: Io, keywords: Keywords| {
            let edit = raw_edit(vm, keywords)?;
            change(vm, this, None, edit)
        },
        "console_mode" => console_mode,
        "console_mode=" => |vm: &mut Vm, this: Io, mode: Mode| {
            let modes = mode.0.borrow().clone();
            set_modes(vm, &this, &modes)
        },
        "input_pending?" => |_: &mut Vm, this: Io| this.buffered() > 0,
        "ttyname" => terminal_name,
        "cooked" => |vm: &mut Vm, this: Io, block: Block| change(vm, this, Some(block), cook),
        "cooked!" => |vm: &mut Vm, this: Io| change(vm, this, None, cook),
        "iflush" => |vm: &mut Vm, this: Io| discard(vm, this, QueueSelector::IFlush),
        "oflush" => |vm: &mut Vm, this: Io| discard(vm, this, QueueSelector::OFlush),
        "ioflush" => |vm: &mut Vm, this: Io| discard(vm, this, QueueSelector::IOFlush),
    });
    let mode = Core::Io
        .get()
        .define_class("ConsoleMode", Core::Object.get());
    mode.forbid_instances();
    mode.define(methods! {
        "echo=" => |_: &mut Vm, this: Mode, on: bool| set_echo(&mut this.0.borrow_mut(), on),
        "raw!" => make_raw,
        "raw" => |vm: &mut Vm, this: Mode, keywords: Keywords| {
            let copy = copy_mode(vm, this)?;
            make_raw(vm, copy, keywords)
        },
        "dup" | "clone" => copy_mode,
    });
    Ok(())
}

type Mode = Obj<ModeData>;

/// A terminal's modes, kept to be set later.
struct ModeData(RefCell<Termios>);

impl Native for ModeData {
    const NAME: &'static str = "console-mode";
}

fn keep_modes(vm: &mut Vm, modes: Termios) -> Result<Mode> {
    let class = vm.class_at("IO::ConsoleMode")?;
    Ok(Mode::wrap(&class, ModeData(modes.into())))
}

fn console_mode(vm: &mut Vm, this: Io) -> Result<Mode> {
    let modes = modes(vm, &this)?;
    keep_modes(vm, modes)
}

fn copy_mode(vm: &mut Vm, this: Mode) -> Result<Mode> {
    let modes = this.0.borrow().clone();
    keep_modes(vm, modes)
}

fn make_raw(vm: &mut Vm, this: Mode, keywords: Keywords) -> Result<Mode> {
    raw_edit(vm, keywords)?(&mut this.0.borrow_mut());
    Ok(this)
}

fn terminal_name(vm: &mut Vm, this: Io) -> Result<Option<Str>> {
    let name = termios::ttyname(this.check_open(vm)?, Vec::new()).ok();
    Ok(name.map(|name| system_text(vm, name.as_bytes())))
}

fn size(vm: &mut Vm, this: Io) -> Result<Array> {
    let size =
        termios::tcgetwinsize(this.check_open(vm)?).map_err(|error| this.failure(vm, error, ""))?;
    Ok(Array::pair(u32::from(size.ws_row), u32::from(size.ws_col)))
}

fn set_size(vm: &mut Vm, this: Io, size: Array) -> Result<()> {
    let numbers: Vec<u16> = size
        .iter()
        .map(|number| Ok(vm.convert_to_i64(&number)? as u16))
        .collect::<Result<_>>()?;
    let [ws_row, ws_col, ws_xpixel, ws_ypixel] = match numbers[..] {
        [] => [0; 4],
        [rows, columns] => [rows, columns, 0, 0],
        [rows, columns, width, height] => [rows, columns, width, height],
        _ => raise!(
            vm,
            ArgumentError,
            "wrong number of arguments (given {}, expected 2 or 4)",
            numbers.len()
        ),
    };
    termios::tcsetwinsize(
        this.check_open(vm)?,
        termios::Winsize {
            ws_row,
            ws_col,
            ws_xpixel,
            ws_ypixel,
        },
    )
    .map_err(|error| this.failure(vm, error, ""))
}

fn modes(vm: &mut Vm, io: &Io) -> Result<Termios> {
    termios::tcgetattr(io.check_open(vm)?).map_err(|error| io.failure(vm, error, ""))
}

fn set_modes(vm: &mut Vm, io: &Io, modes: &Termios) -> Result<()> {
    termios::tcsetattr(io.check_open(vm)?, OptionalActions::Now, modes)
        .map_err(|error| io.failure(vm, error, ""))
}

/// Edits the modes: for good, or for as long as the block runs.
fn change(
    vm: &mut Vm,
    io: Io,
    block: Option<Block>,
    edit: impl FnOnce(&mut Termios),
) -> Result<Value> {
    let before = modes(vm, &io)?;
    let mut wanted = before.clone();
    edit(&mut wanted);
    set_modes(vm, &io, &wanted)?;
    let Some(block) = block else {
        return Ok(io.into());
    };
    let result = block.call1(vm, io.to_value());
    vm.ensure(result, |vm| set_modes(vm, &io, &before))
}

fn set_echo(modes: &mut Termios, on: bool) {
    modes.local_modes.set(LocalModes::ECHO, on);
}

fn allow_signals(modes: &mut Termios) {
    modes.input_modes |= InputModes::BRKINT;
    modes.local_modes |= LocalModes::ISIG;
    modes.output_modes |= OutputModes::OPOST;
}

fn cook(modes: &mut Termios) {
    allow_signals(modes);
    modes.input_modes |= InputModes::ICRNL | InputModes::IXON;
    modes.local_modes |= LocalModes::ECHO
        | LocalModes::ECHOE
        | LocalModes::ECHOK
        | LocalModes::ICANON
        | LocalModes::IEXTEN;
}

/// The change of modes that the keywords of `raw` ask for.
fn raw_edit(vm: &mut Vm, keywords: Keywords) -> Result<impl FnOnce(&mut Termios) + use<>> {
    let [least, seconds, signals] = keywords
        .only(vm, ["min", "time", "intr"])?
        .map(|value| value.filter(Value::is_truthy));
    let least = least.map_or(Ok(seconds.is_none().into()), |least| {
        vm.convert_to_i64(&least)
    })?;
    let seconds = seconds.map_or(Ok(0.0), |seconds| vm.convert_to_f64(&seconds))?;
    if let Some(signals) = signals
        .as_ref()
        .filter(|signals| !signals.same(&true.into()))
    {
        let shown = vm.inspect_text(signals)?;
        raise!(vm, ArgumentError, "true or false expected as intr: {shown}");
    }
    Ok(move |modes: &mut Termios| {
        modes.make_raw();
        modes.special_codes[SpecialCodeIndex::VMIN] = least as u8;
        modes.special_codes[SpecialCodeIndex::VTIME] = (seconds * 10.0) as u8;
        if signals.is_some() {
            allow_signals(modes);
        }
    })
}

fn discard(vm: &mut Vm, this: Io, queue: QueueSelector) -> Result<Io> {
    let descriptor = this.check_open(vm)?;
    if termios::isatty(descriptor) {
        termios::tcflush(descriptor, queue).map_err(|error| this.failure(vm, error, ""))?;
    }
    Ok(this)
}
