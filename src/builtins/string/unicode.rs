//! Unicode's normal forms and grapheme clusters.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::check_valid;
use super::iterate::{pieces, take};
use crate::builtins::encoding::{Conversion, transcode};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Block, Core, Result, Str, Sym, Value, Vm, methods, raise};
use crate::text::{Chars, Encoding, chars};

pub fn install() {
    Core::String.get().define(methods! {
        "unicode_normalize" => normalize,
        "unicode_normalize!" => normalize_in_place,
        "unicode_normalized?" => is_normalized,
        "grapheme_clusters" => clusters,
        "each_grapheme_cluster" => each_cluster,
    });
}

fn normalize(vm: &mut Vm, this: Str, form: Option<Value>) -> Result<Str> {
    let encoding = this.encoding();
    if !encoding.is_unicode() && encoding != Encoding::UsAscii {
        raise!(
            vm,
            CompatibilityError,
            "Unicode Normalization not appropriate for {}",
            encoding.name()
        );
    }
    check_valid(vm, &this)?;
    let text = transcode(vm, &this, encoding, Encoding::Utf8, &Conversion::default())?.to_text(vm);
    let normal: String = match form
        .as_ref()
        .map_or(Some(&b"nfc"[..]), |form| form.as_sym().map(Sym::bytes))
    {
        Some(b"nfc") => text.nfc().collect(),
        Some(b"nfd") => text.nfd().collect(),
        Some(b"nfkc") => text.nfkc().collect(),
        Some(b"nfkd") => text.nfkd().collect(),
        _ => {
            let shown = vm.to_s(&form.unwrap_or_default())?.to_text(vm);
            raise!(vm, ArgumentError, "Invalid normalization form {shown}.")
        }
    };
    let normal = Str::from_vec(normal.into_bytes(), Encoding::Utf8);
    transcode(
        vm,
        &normal,
        Encoding::Utf8,
        encoding,
        &Conversion::default(),
    )
}

fn normalize_in_place(vm: &mut Vm, this: Str, form: Option<Value>) -> Result<Str> {
    let normal = normalize(vm, this.clone(), form)?;
    vm.check_frozen(&this)?;
    this.replace(vm, &normal);
    Ok(this)
}

fn is_normalized(vm: &mut Vm, this: Str, form: Option<Value>) -> Result<bool> {
    Ok(normalize(vm, this.clone(), form)?.equals(vm, &this))
}

/// The length in bytes of each cluster. What is invalid, or not Unicode, is a cluster by itself.
fn cluster_lengths(text: Chars) -> Vec<usize> {
    let encoding = text.encoding;
    let (mut lengths, mut run) = (Vec::new(), String::new());
    let width =
        |character: char| chars::encode(character.into(), encoding).map_or(0, |bytes| bytes.len());
    let end_run = |run: &mut String, lengths: &mut Vec<usize>| {
        lengths.extend(
            run.graphemes(true)
                .map(|cluster| cluster.chars().map(width).sum::<usize>()),
        );
        run.clear();
    };
    for bytes in text.iter() {
        match chars::decode(bytes, encoding).and_then(|(code, _)| char::from_u32(code)) {
            Some(character) if encoding.is_unicode() => run.push(character),
            _ => {
                end_run(&mut run, &mut lengths);
                lengths.push(bytes.len());
            }
        }
    }
    end_run(&mut run, &mut lengths);
    lengths
}

fn clusters(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    let mut lengths = cluster_lengths(Chars::of(vm, &this)).into_iter();
    pieces(vm, this, block, |vm, source, offset| {
        let length = lengths.next().unwrap_or(source.bytes(vm).len() - *offset);
        Ok(source.byte_slice(vm, take(offset, length)).into())
    })
}

fn each_cluster(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    if block.is_some() {
        return clusters(vm, this, block);
    }
    let count = |vm: &mut Vm, this: &Value, _: &[Value]| {
        Ok(this
            .as_str()
            .map(|this| cluster_lengths(Chars::of(vm, this)).len())
            .into())
    };
    enumerator(vm, Size::With(count))
}
