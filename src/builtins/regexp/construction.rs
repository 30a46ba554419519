//! Making a Regexp: literals, `new`, `union` and `escape`, and the choice of its encoding.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::display::{describe, to_s};
use super::object::{FIXEDENCODING, NOENCODING, Pattern, Regexp, RegexpData, convert_timeout};
use crate::regexp::{EXTENDED, IGNORECASE, MULTILINE, Program};
use crate::runtime::{Args, Class, Core, Keywords, Result, Str, Value, Vm, methods, raise, sym};
use crate::syntax::ast::RegexpFlags;
use crate::text::{Chars, Encoding, Scan};

pub fn install() {
    let class = Core::Regexp.get();
    class.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
    class.define_singleton(methods! {
        "compile" => compile,
        "escape" | "quote" => escape,
        "union" => union,
        "try_convert" => try_convert,
        "linear_time?" => is_linear_time,
    });
}

/// The patterns made lately, by their source followed by its encoding and the options, so that an
/// interpolated literal in a loop compiles once.
#[derive(Default)]
struct Recent(FxHashMap<Vec<u8>, Rc<Pattern>>);

const MAX_RECENT: usize = 256;

impl Pattern {
    fn obtain(vm: &mut Vm, source: &Str, options: u8) -> Result<Rc<Self>> {
        if !source.encoding().is_ascii_compatible() {
            return Err(vm.unsupported(&format!("a Regexp in {}", source.encoding().name())));
        }
        let key = [source.bytes(vm), &[source.encoding() as u8, options]].concat();
        if let Some(known) = vm.state::<Recent>().0.get(&key) {
            return Ok(known.clone());
        }
        let pattern = match Self::parse(source.bytes(vm), source.encoding(), options) {
            Ok(pattern) => Rc::new(pattern),
            Err(message) => raise!(
                vm,
                RegexpError,
                "{message}: {}",
                describe(vm, source, options & !NOENCODING)
            ),
        };
        let recent = &mut vm.state::<Recent>().0;
        if recent.len() >= MAX_RECENT {
            recent.clear();
        }
        recent.insert(key, pattern.clone());
        Ok(pattern)
    }

    fn parse(source: &[u8], mut encoding: Encoding, mut options: u8) -> Result<Self, String> {
        if options & NOENCODING != 0 && encoding != Encoding::Binary {
            if !source.is_ascii() {
                return Err(
                    "/.../n has a non escaped non ASCII character in non ASCII-8BIT script".into(),
                );
            }
            encoding = Encoding::Binary;
        }
        let is_valid = encoding.is_valid(source);
        let program = Program::parse(source, options, encoding)?;
        let non_ascii = program.non_ascii();
        if !is_valid && non_ascii.native {
            return Err("invalid multibyte character".into());
        }
        if non_ascii.unicode_escape && encoding != Encoding::Utf8 {
            if non_ascii.native {
                return Err("escaped non ASCII character in UTF-8 regexp".into());
            } else if options & (FIXEDENCODING | NOENCODING) != 0 {
                return Err("incompatible character encoding".into());
            }
            encoding = Encoding::Utf8;
        } else if non_ascii.native && encoding == Encoding::UsAscii {
            encoding = Encoding::Binary;
        }
        if non_ascii.native
            || non_ascii.unicode_escape
            || non_ascii.property && encoding != Encoding::UsAscii
        {
            options |= FIXEDENCODING;
        } else if options & FIXEDENCODING == 0 {
            encoding = Encoding::UsAscii;
        }
        let source = Str::from_slice(source, encoding).frozen();
        Ok(Self {
            source,
            options,
            program,
            groups_are_read: Cell::new(false),
        })
    }
}

impl Regexp {
    pub fn new(vm: &mut Vm, source: &Str, options: u8) -> Result<Self> {
        let regexp = Self::of_class(Core::Regexp.get());
        let pattern = Pattern::obtain(vm, source, options)?;
        regexp.fill(vm, pattern)?;
        Ok(regexp)
    }

    /// The Regexp that matches just `text`.
    pub fn quoting(vm: &mut Vm, text: &Str) -> Result<Self> {
        let source = quote(vm, text);
        Self::new(vm, &source, 0)
    }

    fn fill(&self, vm: &mut Vm, pattern: Rc<Pattern>) -> Result<()> {
        vm.check_frozen(self)?;
        self.pattern
            .set(pattern)
            .map_err(|_| vm.error(Core::TypeError, "already initialized regexp"))
    }
}

/// The frozen Regexp of a literal.
pub fn literal(vm: &mut Vm, source: &Str, flags: RegexpFlags) -> Result<Value> {
    let options = (u8::from(flags.ignore_case) * IGNORECASE)
        | (u8::from(flags.extended) * EXTENDED)
        | (u8::from(flags.multiline) * MULTILINE);
    let regexp = match flags.encoding {
        None => Regexp::new(vm, source, options),
        Some(b'n') => Regexp::new(vm, source, options | NOENCODING),
        Some(letter) => {
            let encoding = match letter {
                b'e' => Encoding::EucJp,
                b's' => Encoding::Windows31J,
                _ => Encoding::Utf8,
            };
            Regexp::new(
                vm,
                &Str::from_slice(source.bytes(vm), encoding),
                options | FIXEDENCODING,
            )
        }
    };
    Ok(regexp?.frozen().into())
}

fn compile(vm: &mut Vm, class: Class, args: Args) -> Result<Value> {
    let regexp = class.allocate(vm)?;
    vm.call(&regexp, sym!("initialize"), args)?;
    Ok(regexp)
}

fn initialize(
    vm: &mut Vm,
    this: Regexp,
    source: Value,
    options: Option<Value>,
    keywords: Keywords,
) -> Result<Regexp> {
    let [timeout] = keywords.only(vm, ["timeout"])?;
    let pattern = pattern_from(vm, &source, options.unwrap_or_default())?;
    this.fill(vm, pattern)?;
    this.timeout
        .set(convert_timeout(vm, &timeout.unwrap_or_default())?);
    Ok(this)
}

fn initialize_copy(vm: &mut Vm, this: Regexp, original: Regexp) -> Result<Regexp> {
    if !this.same(&original) {
        let pattern = original.pattern(vm)?.clone();
        this.fill(vm, pattern)?;
        this.timeout.set(original.timeout.get());
    }
    Ok(this)
}

fn is_linear_time(
    vm: &mut Vm,
    _: Value,
    source: Value,
    options: Option<Value>,
    keywords: Keywords,
) -> Result<bool> {
    keywords.only(vm, ["timeout"])?;
    Ok(pattern_from(vm, &source, options.unwrap_or_default())?
        .program
        .is_linear())
}

fn pattern_from(vm: &mut Vm, source: &Value, options: Value) -> Result<Rc<Pattern>> {
    if let Some(regexp) = source.cast::<RegexpData>() {
        if !options.is_nil() {
            vm.warn("flags ignored")?;
        }
        return regexp.pattern(vm).cloned();
    }
    let options = convert_options(vm, &options)?;
    let source = vm.convert_to_str(source)?;
    Pattern::obtain(vm, &source, options)
}

fn convert_options(vm: &mut Vm, options: &Value) -> Result<u8> {
    if let Some(bits) = options.as_int() {
        return Ok(bits as u8 & (IGNORECASE | EXTENDED | MULTILINE | FIXEDENCODING | NOENCODING));
    }
    if let Some(letters) = vm.try_to_str(options)? {
        let letters = letters.to_text(vm);
        return letters.chars().try_fold(0, |bits, letter| match letter {
            'i' => Ok(bits | IGNORECASE),
            'x' => Ok(bits | EXTENDED),
            'm' => Ok(bits | MULTILINE),
            _ => raise!(vm, ArgumentError, "unknown regexp option: {letters}"),
        });
    }
    if options.is_truthy() && !options.same(&Value::TRUE) {
        let shown = vm.inspect_text(options)?;
        vm.warn_verbose(&format!("expected true or false as ignorecase: {shown}"))?;
    }
    Ok(u8::from(options.is_truthy()) * IGNORECASE)
}

fn try_convert(vm: &mut Vm, _: Value, value: Value) -> Result<Option<Value>> {
    vm.try_convert(&value, Core::Regexp, sym!("to_regexp"))
}

/// A String, or the name of a Symbol.
pub fn text_operand(vm: &mut Vm, value: &Value) -> Result<Str> {
    value
        .as_sym()
        .map_or_else(|| vm.convert_to_str(value), |symbol| Ok(symbol.to_str()))
}

fn escape(vm: &mut Vm, _: Value, text: Value) -> Result<Str> {
    let text = text_operand(vm, &text)?;
    Ok(quote(vm, &text))
}

fn quote(vm: &Vm, text: &Str) -> Str {
    let mut quoted = Vec::with_capacity(text.bytes(vm).len() * 5 / 4 + 8);
    let push = |quoted: &mut Vec<u8>, byte: u8| match byte {
        b'\t'..=b'\r' => quoted.extend([b'\\', b"tnvfr"[usize::from(byte - b'\t')]]),
        b' ' | b'#' | b'$' | b'('..=b'+' | b'-' | b'.' | b'?' | b'['..=b'^' | b'{'..=b'}' => {
            quoted.extend([b'\\', byte])
        }
        _ => quoted.push(byte),
    };
    if text.encoding() == Encoding::Utf8 || text.is_ascii(vm) {
        text.bytes(vm)
            .iter()
            .for_each(|&byte| push(&mut quoted, byte));
    } else {
        for character in Chars::of(vm, text).iter() {
            match *character {
                [byte] => push(&mut quoted, byte),
                _ => quoted.extend_from_slice(character),
            }
        }
    }
    Str::from_vec(
        quoted,
        if text.is_ascii(vm) {
            Encoding::UsAscii
        } else {
            text.encoding()
        },
    )
}

fn union(vm: &mut Vm, _: Value, values: &[Value]) -> Result<Value> {
    let listed = if let [only] = values {
        vm.try_to_array(only)?
    } else {
        None
    };
    let values = listed.map_or_else(|| values.to_vec(), |array| array.to_vec());
    let (mut source, mut fixed) = (Vec::new(), None::<Encoding>);
    for value in &values {
        let regexp = vm.try_convert(value, Core::Regexp, sym!("to_regexp"))?;
        let (text, is_fixed) = match regexp.as_ref().and_then(Value::cast::<RegexpData>) {
            Some(regexp) if values.len() == 1 => return Ok(regexp.to_value()),
            Some(regexp) => (to_s(vm, regexp.clone())?, regexp.pattern(vm)?.is_fixed()),
            None => {
                let text = text_operand(vm, value)?;
                (quote(vm, &text), text.scan(vm) != Scan::Ascii)
            }
        };
        if is_fixed
            && let Some(other) = fixed
                .replace(text.encoding())
                .filter(|&other| other != text.encoding())
        {
            raise!(
                vm,
                ArgumentError,
                "incompatible encodings: {} and {}",
                other.label(),
                text.encoding().label()
            );
        }
        source.extend_from_slice(text.bytes(vm));
        source.push(b'|');
    }
    if source.pop().is_none() {
        source.extend_from_slice(b"(?!)");
    }
    let source = Str::from_vec(source, fixed.unwrap_or(Encoding::Binary));
    Ok(Regexp::new(vm, &source, 0)?.into())
}
