//! The encodings of bytes as text: Base64, uuencoding and quoted-printable.

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

fn encode_sextets(bytes: &[u8], digit: impl Fn(u8) -> u8, padding: u8, output: &mut Vec<u8>) {
    output.reserve(bytes.len().div_ceil(3) * 4);
    let digits = |[first, second, third]: [u8; 3]| {
        let bits = u32::from_be_bytes([0, first, second, third]);
        [18, 12, 6, 0].map(|shift| digit((bits >> shift) as u8 & 63))
    };
    let (whole, rest) = bytes.as_chunks();
    output.extend(whole.iter().flat_map(|&chunk| digits(chunk)));
    if let [first, ..] = *rest {
        let mut last = digits([first, rest.get(1).copied().unwrap_or(0), 0]);
        last[rest.len() + 1..].fill(padding);
        output.extend(last);
    }
}

/// Leftover bits are dropped.
fn decode_sextets(sextets: &[u8], output: &mut Vec<u8>) {
    let bytes = |chunk: [u8; 4]| {
        let bits = chunk
            .iter()
            .fold(0, |bits, &sextet| bits << 6 | u32::from(sextet));
        let [_, bytes @ ..] = bits.to_be_bytes();
        bytes
    };
    let (whole, rest) = sextets.as_chunks();
    output.extend(whole.iter().flat_map(|&chunk| bytes(chunk)));
    let last = bytes(std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0)));
    output.extend(&last[..rest.len().saturating_sub(1)]);
}

pub fn encode_base64(bytes: &[u8], output: &mut Vec<u8>) {
    encode_sextets(bytes, |sextet| BASE64[usize::from(sextet)], b'=', output);
}

const SEXTETS: [Option<u8>; 256] = {
    let (mut sextets, mut index) = ([None; 256], 0);
    while index < BASE64.len() {
        sextets[BASE64[index] as usize] = Some(index as u8);
        index += 1;
    }
    sextets
};

/// Skips what is not Base64, and stops at padding.
pub fn decode_base64(text: &[u8]) -> Vec<u8> {
    let mut sextets = Vec::with_capacity(text.len());
    for &byte in text {
        if byte == b'=' && sextets.len() % 4 >= 2 {
            break;
        }
        sextets.extend(SEXTETS[usize::from(byte)]);
    }
    let mut bytes = Vec::with_capacity(sextets.len() / 4 * 3 + 2);
    decode_sextets(&sextets, &mut bytes);
    bytes
}

/// Takes only the one text that encodes the bytes.
pub fn decode_strict_base64(text: &[u8]) -> Option<Vec<u8>> {
    let (groups, []) = text.as_chunks::<4>() else {
        return None;
    };
    let Some((last, groups)) = groups.split_last() else {
        return Some(Vec::new());
    };
    let mut bytes = Vec::with_capacity(text.len() / 4 * 3);
    for group in groups {
        let join = |bits: u32, &byte: &u8| Some(bits << 6 | u32::from(SEXTETS[usize::from(byte)]?));
        bytes.extend_from_slice(&group.iter().try_fold(0, join)?.to_be_bytes()[1..]);
    }
    // Only the last group can have padding, or bits to spare.
    let (ending, mut again) = (decode_base64(last), Vec::new());
    encode_base64(&ending, &mut again);
    bytes.extend(ending);
    (again == last).then_some(bytes)
}

pub fn encode_uu(bytes: &[u8], per_line: usize, output: &mut Vec<u8>) {
    for line in bytes.chunks(per_line) {
        output.push(b' ' + line.len() as u8);
        encode_sextets(
            line,
            |sextet| if sextet == 0 { b'`' } else { b' ' + sextet },
            b'`',
            output,
        );
        output.push(b'\n');
    }
}

/// The bytes, and how much of the text held them.
pub fn decode_uu(text: &[u8]) -> (Vec<u8>, usize) {
    let (mut bytes, mut used) = (Vec::new(), 0);
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let [length @ b'!'..=b'`', digits @ ..] = line else {
            break;
        };
        let end = bytes.len() + usize::from((length - b' ') & 63);
        let digits = digits
            .iter()
            .take_while(|digit| (b' '..=b'`').contains(digit));
        let mut sextets: Vec<u8> = digits.map(|digit| (digit - b' ') & 63).collect();
        sextets.resize(sextets.len().next_multiple_of(4), 0);
        decode_sextets(&sextets, &mut bytes);
        bytes.resize(end, 0);
        used += line.len();
    }
    (bytes, used)
}

pub fn encode_quoted(bytes: &[u8], line_length: usize, output: &mut Vec<u8>) {
    let mut column = 0;
    for &byte in bytes {
        match byte {
            b'\n' => {
                if column > 0 && matches!(output.last(), Some(b' ' | b'\t')) {
                    output.extend_from_slice(b"=\n");
                }
                output.push(byte);
                column = 0;
            }
            b'\t' | b' '..=b'<' | b'>'..=b'~' => {
                output.push(byte);
                column += 1;
            }
            _ => {
                output.extend(format!("={byte:02X}").bytes());
                column += 3;
            }
        }
        if column > line_length {
            output.extend_from_slice(b"=\n");
            column = 0;
        }
    }
    if column > 0 {
        output.extend_from_slice(b"=\n");
    }
}

/// From the first malformed escape on, the text is kept as it is.
pub fn decode_quoted(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    let hex = |digit: &u8| char::from(*digit).to_digit(16);
    loop {
        text = match text {
            [b'=', b'\n', rest @ ..] | [b'=', b'\r', b'\n', rest @ ..] => rest,
            [b'=', high, low, rest @ ..] => {
                let Some((high, low)) = hex(high).zip(hex(low)) else {
                    break;
                };
                bytes.push((high * 16 + low) as u8);
                rest
            }
            [] | [b'=', ..] => break,
            [byte, rest @ ..] => {
                bytes.push(*byte);
                rest
            }
        };
    }
    bytes.extend_from_slice(text);
    bytes
}
