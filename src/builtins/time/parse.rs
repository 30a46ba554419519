//! Reading `Time.new("2020-12-25 00:56:17 +09:00")`.

use num_bigint::BigInt;

use crate::builtins::numeric::Ratio;
use crate::runtime::{Core, Result, Str, Value, Vm, raise};

/// The text that is not read yet.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(
            self.0
                .find(|letter| !belongs(letter))
                .unwrap_or(self.0.len()),
        );
        taken
    }

    fn digits(&mut self) -> &'a str {
        self.take_while(|letter| letter.is_ascii_digit())
    }

    fn take(&mut self, mark: char) -> bool {
        self.0
            .strip_prefix(mark)
            .inspect(|rest| self.0 = rest)
            .is_some()
    }

    /// A mark and the two digits after it.
    fn pair(&mut self, mark: char, name: &str) -> Result<Option<Value>, String> {
        let start = self.0;
        if !self.take(mark) {
            return Ok(None);
        }
        let digits = self.digits();
        if digits.len() != 2 {
            let place = if matches!(mark, '-' | ':') {
                format!(" after '{mark}'")
            } else {
                String::new()
            };
            return Err(format!(
                "two digits {name} is expected{place}: {}",
                start.chars().take(11).collect::<String>()
            ));
        }
        Ok(Some(number(digits).into()))
    }
}

fn number(digits: &str) -> BigInt {
    digits.parse().unwrap_or_default()
}

fn is_space(letter: char) -> bool {
    matches!(letter, ' ' | '\t'..='\r')
}

#[derive(Default)]
struct Written<'a> {
    fields: Vec<Value>,
    decimals: &'a str,
    zone: &'a str,
}

/// The error is its message, or empty if there is nothing particular to say.
fn read(text: &str) -> Result<Written<'_>, String> {
    let (mut reader, mut written) = (Reader(text), Written::default());
    let is_negative = !reader.take('+') && reader.take('-');
    let year = reader.digits();
    if year.is_empty() || text.ends_with(is_space) {
        return Err(String::new());
    } else if year.len() < 4 {
        return Err(format!("year must be 4 or more digits: {year}"));
    }
    written
        .fields
        .push((number(year) * if is_negative { -1_i8 } else { 1 }).into());
    if reader.0.is_empty() {
        return Ok(written);
    }
    written.fields.extend(reader.pair('-', "mon")?);
    written.fields.extend(reader.pair('-', "mday")?);
    let gap = reader.0.len() - reader.0.trim_start_matches(is_space).len();
    reader.0 = &reader.0[gap.saturating_sub(1)..];
    let Some(mark) = reader
        .0
        .chars()
        .next()
        .filter(|&mark| written.fields.len() == 3 && (mark == 'T' || is_space(mark)))
    else {
        return Err(if reader.0.is_empty() {
            "no time information".into()
        } else {
            String::new()
        });
    };
    let clock = &reader.0[1..];
    let so_far = |reader: &Reader| {
        clock
            .chars()
            .take(clock.len() - reader.0.len() + 1)
            .collect::<String>()
    };
    written.fields.extend(reader.pair(mark, "hour")?);
    for (previous, name) in [("hour", "min"), ("min", "sec")] {
        if reader.0.starts_with('.') {
            return Err(format!(
                "fraction {previous} is not supported: {}",
                so_far(&reader)
            ));
        }
        let field = reader.pair(':', name)?;
        written
            .fields
            .push(field.ok_or_else(|| format!("missing {name} part: {}", so_far(&reader)))?);
    }
    if reader.take('.') {
        written.decimals = reader.digits();
        if written.decimals.is_empty() {
            return Err(format!("subsecond expected after dot: {}", so_far(&reader)));
        }
    }
    reader.take_while(is_space);
    written.zone = reader.take_while(|letter| !is_space(letter));
    if reader.0.is_empty() {
        Ok(written)
    } else {
        Err(format!("can't parse Time from: {}", reader.0))
    }
}

/// The fields from the year to the microseconds, and the zone if one is written.
pub fn fields(
    vm: &mut Vm,
    text: &Str,
    precision: Option<Value>,
) -> Result<(Vec<Value>, Option<Value>)> {
    if !text.encoding().is_ascii_compatible() {
        raise!(
            vm,
            ArgumentError,
            "time string should have ASCII compatible encoding"
        );
    }
    let precision = match precision.unwrap_or(Value::int(9)).non_nil() {
        Some(precision) => usize::try_from(vm.convert_to_i64(&precision)?).unwrap_or(usize::MAX),
        None => usize::MAX,
    };
    let source = text.to_text(vm);
    let Written {
        mut fields,
        decimals,
        zone,
    } = match read(&source) {
        Ok(written) => written,
        Err(message) if message.is_empty() => raise!(
            vm,
            ArgumentError,
            "can't parse: {}",
            vm.inspect_text(text.value())?
        ),
        Err(message) => return Err(vm.error(Core::ArgumentError, message)),
    };
    let decimals = &decimals[..decimals.len().min(precision)];
    if !decimals.is_empty() {
        let micros = Ratio::new(
            number(decimals) * 1_000_000,
            BigInt::from(10).pow(decimals.len() as u32),
        );
        fields.push(micros.to_number(vm));
    }
    Ok((fields, (!zone.is_empty()).then(|| zone.into())))
}
