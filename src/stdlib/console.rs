//! `io/console`: a terminal's size and modes. `ruby/io/console.rb` builds on these.

use rustix::termios::{
    self, InputModes, LocalModes, OptionalActions, OutputModes, QueueSelector, SpecialCodeIndex,
    Termios,
};

use crate::os::Io;
use crate::runtime::{Array, Block, Core, Keywords, Result, Value, Vm, methods, raise};

pub fn install(_: &mut Vm) -> Result<()> {
    Core::Io.get().define(methods! {
        "winsize" => size,
        "winsize=" => set_size,
        "echo?" => |vm: &mut Vm, this: Io| Ok(modes(vm, &this)?.local_modes.contains(LocalModes::ECHO)),
        "echo=" => |vm: &mut Vm, this: Io, on: bool| change(vm, this, None, |modes| set_echo(modes, on)),
        "noecho" => |vm: &mut Vm, this: Io, block: Block| change(vm, this, Some(block), |modes| set_echo(modes, false)),
        "raw" => |vm: &mut Vm, this: Io, keywords: Keywords, block: Block| raw(vm, this, keywords, Some(block)),
        "raw!" => |vm: &mut Vm, this: Io, keywords: Keywords| raw(vm, this, keywords, None),
        "cooked" => |vm: &mut Vm, this: Io, block: Block| change(vm, this, Some(block), cook),
        "cooked!" => |vm: &mut Vm, this: Io| change(vm, this, None, cook),
        "iflush" => |vm: &mut Vm, this: Io| discard(vm, this, QueueSelector::IFlush),
        "oflush" => |vm: &mut Vm, this: Io| discard(vm, this, QueueSelector::OFlush),
        "ioflush" => |vm: &mut Vm, this: Io| discard(vm, this, QueueSelector::IOFlush),
    });
    Ok(())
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

fn raw(vm: &mut Vm, this: Io, keywords: Keywords, block: Option<Block>) -> Result<Value> {
    let [least, seconds, signals] = keywords
        .only(vm, ["min", "time", "intr"])?
        .map(|value| value.filter(Value::is_truthy));
    let least = least.map_or(Ok(seconds.is_none().into()), |least| {
        vm.convert_to_i64(&least)
    })?;
    let seconds = seconds.map_or(Ok(0.0), |seconds| vm.convert_to_f64(&seconds))?;
    change(vm, this, block, |modes| {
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
