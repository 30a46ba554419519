//! Zones in text: where one ends, and the offset that it means.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{is_space, skip_spaces, small_number, take_digits, take_one_of, take_while, take_word};

/// Minutes east of UTC, with the abbreviations and the names from Windows that Ruby reads as that.
#[rustfmt::skip]
const NAMES: &[(i64, &str)] = &[
    (-720, "y,aoe,idlw,dateline"),
    (-660, "x,nt,nut,sst,samoa"),
    (-600, "w,ckt,hst,ahst,hast,taht,hawaiian"),
    (-540, "v,hdt,yst,akst,gamt,hadt,alaskan"),
    (-510, "mart"),
    (-480, "u,pst,ydt,akdt,pacific"),
    (-420, "t,mst,pdt,mountain,us mountain"),
    (-360, "s,cst,mdt,east,galt,canada central,central america,central,mexico"),
    (-300, "r,act,cdt,cot,ect,est,pet,cist,easst,eastern,sa pacific,us eastern"),
    (-240, "q,ast,bot,clt,edt,fkt,gyt,vet,cidst,atlantic,pacific sa,sa western"),
    (-210, "newfoundland"),
    (-180, "p,adt,art,brt,gft,srt,uyt,wgt,clst,fkst,pmst,pyst,rott,warst,e. south america"),
    (-180, "greenland,sa eastern"),
    (-150, "nst"),
    (-120, "o,at,fnt,brst,pmdt,uyst,wgst,mid-atlantic"),
    (-90, "ndt"),
    (-60, "n,cvt,egt,azot,azores,cape verde"),
    (0, "z,ut,wt,gmt,utc,wet,egst,azost,greenwich"),
    (60, "a,bst,cet,fwt,met,mez,swt,wat,mewt,west,central europe,central european"),
    (60, "romance,w. central africa,w. europe"),
    (120, "b,cat,eet,fle,fst,gtb,cest,mest,mesz,sast,wast,egypt,e. europe,jerusalem"),
    (120, "south africa"),
    (180, "c,bt,eat,fet,idt,msk,trt,arab,eest,syot,arabic,e. africa,russian"),
    (210, "iran,irst"),
    (240, "d,azt,get,msd,mut,ret,sct,kuyt,samt,arabian,caucasus"),
    (270, "aft,irdt,afghanistan"),
    (300, "e,mvt,pkt,tft,tjt,tmt,uzt,aqtt,azst,mawt,orat,yekt,ekaterinburg,west asia"),
    (330, "ist,india"),
    (345, "npt,nepal"),
    (360, "f,btt,iot,kgt,almt,omst,qyzt,vost,yekst,central asia,n. central asia,sri lanka"),
    (390, "cct,mmt,myanmar"),
    (420, "g,cxt,ict,wib,davt,hovt,krat,novt,novst,omsst,north asia,se asia"),
    (480, "h,bnt,hkt,myt,pht,sgt,awst,cast,chot,irkt,ulat,wadt,wita,hovst,krast,china"),
    (480, "malay peninsula,north asia east,taipei,w. australia"),
    (525, "acwst"),
    (540, "i,jst,kst,pwt,tlt,wit,awdt,yakt,chost,irkst,ulast,korea,tokyo,yakutsk"),
    (570, "acst,aus central,cen. australia"),
    (600, "k,gst,pgt,aest,chst,chut,ddut,vlat,yapt,yakst,aus eastern,e. australia"),
    (600, "tasmania,vladivostok,west pacific"),
    (630, "acdt,lhst"),
    (660, "l,nct,nft,sbt,vut,aedt,eadt,kost,lhdt,magt,pont,sakt,sret,vlast"),
    (660, "central pacific"),
    (720, "m,fjt,mht,nrt,nzt,tvt,wft,anat,fiji,gilt,idle,nfdt,nzst,pett,wakt,anast,magst"),
    (720, "petst,new zealand"),
    (765, "chast"),
    (780, "tkt,tot,fjst,nzdt,phot,tonga"),
    (825, "chadt"),
    (840, "lint,tost"),
];

static MINUTES: LazyLock<FxHashMap<&[u8], i64>> = LazyLock::new(|| {
    let entries = |&(minutes, names): &(i64, &'static str)| {
        names.split(',').map(move |name| (name.as_bytes(), minutes))
    };
    NAMES.iter().flat_map(entries).collect()
});

/// What may follow a name, with the seconds that it adds.
const SEASONS: [(&str, i64); 3] = [
    (" standard time", 0),
    (" daylight time", 3600),
    (" dst", 3600),
];

pub fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

fn is_within_word(rest: &[u8]) -> bool {
    rest.first()
        .is_some_and(|byte| is_letter(byte) || byte.is_ascii_digit())
}

/// What follows an offset such as `+9`, `-05:00` or `GMT+5.5`.
fn after_offset(mut rest: &[u8]) -> Option<&[u8]> {
    ["gmt", "utc", "ut"]
        .iter()
        .find(|prefix| take_word(&mut rest, prefix));
    for marks in [&b"+-"[..], b":.,", b":"] {
        let mut next = rest;
        if take_one_of(&mut next, marks).is_none() || take_digits(&mut next, usize::MAX).is_empty()
        {
            return (marks != b"+-").then_some(rest);
        }
        rest = next;
    }
    Some(rest)
}

/// What follows a name of any number of words that ends as those from Windows do.
fn after_long_name(mut rest: &[u8]) -> Option<&[u8]> {
    loop {
        let is_in_name = |byte: &u8| is_letter(byte) || *byte == b'.';
        if take_while(&mut rest, usize::MAX, is_in_name).is_empty() || !skip_spaces(&mut rest) {
            return None;
        }
        let mut next = rest;
        if (take_word(&mut next, "standard") || take_word(&mut next, "daylight"))
            && skip_spaces(&mut next)
            && take_word(&mut next, "time")
            && !is_within_word(next)
        {
            return Some(next);
        }
    }
}

fn after_word(mut rest: &[u8]) -> Option<&[u8]> {
    if take_while(&mut rest, usize::MAX, is_letter).is_empty() || is_within_word(rest) {
        return None;
    }
    let mut next = rest;
    Some(if take_word(&mut next, " dst") && !is_within_word(next) {
        next
    } else {
        rest
    })
}

/// Takes what looks like a zone off the front, whether or not its offset is known.
pub fn take<'a>(text: &mut &'a [u8]) -> Option<&'a [u8]> {
    let rest = after_offset(text)
        .or_else(|| after_long_name(text))
        .or_else(|| after_word(text))?;
    text.split_off(..text.len() - rest.len())
}

/// The seconds in hours and smaller units: `9`, `0930`, `9:30:15` or `9.5`.
fn duration(mut text: &[u8]) -> Option<i64> {
    let digits = take_digits(&mut text, usize::MAX);
    let hours = small_number(digits);
    match take_one_of(&mut text, b":.,") {
        Some(b':') => {
            let minutes = small_number(take_digits(&mut text, usize::MAX));
            let seconds = take_one_of(&mut text, b":")
                .map_or(0, |_| small_number(take_digits(&mut text, usize::MAX)));
            (hours < 24 && minutes < 60 && seconds < 60)
                .then(|| hours * 3600 + minutes * 60 + seconds)
        }
        Some(_) => {
            let decimals = take_digits(&mut text, 7);
            let scale = 10_i64.pow(decimals.len() as u32);
            (hours < 24).then(|| hours * 3600 + (small_number(decimals) * 3600 + scale / 2) / scale)
        }
        None => {
            let parts = digits.rchunks(2).rev().zip([3600, 60, 1]);
            Some(parts.map(|(part, unit)| small_number(part) * unit).sum())
        }
    }
}

/// The seconds east of UTC, for any zone that Date knows.
pub fn offset(text: &[u8]) -> Option<i64> {
    match text {
        b"Z" => return Some(0),
        [b'+', rest @ ..] => return duration(rest),
        [b'-', rest @ ..] => return duration(rest).map(|seconds| -seconds),
        _ => {}
    }
    let mut name = SmallVec::<[u8; 32]>::new();
    for word in text.split(is_space).filter(|word| !word.is_empty()) {
        name.extend(name.last().map(|_| b' '));
        name.extend(word.iter().map(u8::to_ascii_lowercase));
    }
    let (name, extra) = SEASONS
        .iter()
        .find_map(|(season, extra)| Some((name.strip_suffix(season.as_bytes())?, *extra)))
        .unwrap_or((&name, 0));
    match name.strip_prefix(b"gmt").or(name.strip_prefix(b"utc")) {
        Some(rest @ [b'+' | b'-', ..]) => offset(rest),
        _ => MINUTES.get(name).map(|minutes| minutes * 60 + extra),
    }
}

/// The same for the few that Time knows: those of RFC 2822, `UTC`, and offsets in pairs of digits.
pub fn mail_offset(text: &[u8]) -> Option<i64> {
    const KNOWN: [&str; 11] = [
        "UTC", "UT", "GMT", "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT",
    ];
    let [sign @ (b'+' | b'-'), digits @ ..] = text else {
        let is_known = text.len() == 1
            || KNOWN
                .iter()
                .any(|name| name.as_bytes().eq_ignore_ascii_case(text));
        return offset(text).filter(|_| is_known);
    };
    let (mut rest, mut seconds) = (digits, 0);
    let colon = digits.get(2).filter(|&&byte| byte == b':');
    for unit in [3600, 60, 1] {
        if unit < 3600 && colon.is_some() {
            take_one_of(&mut rest, b":")?;
        }
        seconds +=
            small_number(Some(take_digits(&mut rest, 2)).filter(|pair| pair.len() == 2)?) * unit;
        if rest.is_empty() {
            return Some(if *sign == b'-' { -seconds } else { seconds });
        }
    }
    None
}

/// Whether a Time in this zone is `utc?`. In mail, `GMT` and `+0000` are places that have offset 0.
pub fn means_utc(text: &[u8]) -> bool {
    ["Z", "UTC", "UT", "-00", "-0000", "-00:00"]
        .iter()
        .any(|name| name.as_bytes().eq_ignore_ascii_case(text))
}
