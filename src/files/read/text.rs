//! From bytes to text.

use std::{borrow::Cow, collections::HashSet};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many bytes are enough to tell an encoding by.
const SAMPLE: usize = 64 * 1024;

/// The Unicode encoding that a mark or the pattern of zero bytes shows, and the bytes after any mark.
fn marked(bytes: &[u8]) -> (Option<&'static Encoding>, &[u8]) {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return (Some(encoding), &bytes[mark..]);
    }
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match (zeros(0), zeros(1)) {
        (even, odd) if odd > sample.len() / 4 && even <= odd / 8 => Some(UTF_16LE),
        (even, odd) if even > sample.len() / 4 && odd <= even / 8 => Some(UTF_16BE),
        _ => None,
    };
    (encoding, bytes)
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    detector.feed(&sample, false);
    // A few accented names fit several code pages, and a Western domain tips those towards Windows-1252. That is not
    // done where there are many, or where it would put a symbol inside a word.
    let western = WINDOWS_1252.decode_without_bom_handling(&sample).0;
    let words = western.split(|letter: char| letter.is_ascii() && !letter.is_ascii_alphabetic());
    let words: HashSet<_> = words.filter(|word| !word.is_ascii() && word.chars().count() > 2).collect();
    let is_telling = words.len() >= 12 || words.iter().any(|word| word.contains(['£', '¥', '³', '¹', '¼', '¾']));
    detector.guess((!is_telling).then_some(b"br"), Utf8Detection::Deny)
}

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("is in UTF-32; save it as UTF-8".into());
    }
    let (encoding, bytes) = marked(bytes);
    let strictly = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let text = match encoding {
        Some(encoding) => strictly(encoding).ok_or_else(|| format!("is marked as {} but is not", encoding.name()))?,
        None => match strictly(UTF_8) {
            Some(text) => text,
            None if is_partly_utf8(bytes) => Cow::Owned(decode_by_line(bytes)),
            None => code_page(bytes).decode_without_bom_handling(bytes).0,
        },
    };
    // Old programs end a file with Ctrl-Z, or pad it with zeros.
    let length = text.trim_end_matches(['\0', '\x1A']).len();
    if text[..length].contains('\0') {
        return Err("is not text or a spreadsheet; expected CSV, TSV, XLSX, XLS, ODS, JSON or a project".into());
    }
    Ok(match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[..length]),
        Cow::Owned(mut text) => {
            text.truncate(length);
            Cow::Owned(text)
        }
    })
}

/// Whether a line is UTF-8 with at most a stray byte or two, rather than text in a code page.
fn is_mostly_utf8(line: &[u8]) -> bool {
    let letters = line.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
    letters.count() >= 2 * line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>()
}

/// Whether text saved in a code page was added to a UTF-8 file, or the reverse.
fn is_partly_utf8(bytes: &[u8]) -> bool {
    let accented = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(1000);
    let (valid, all) = accented.fold((0, 0), |(valid, all), line| (valid + usize::from(is_mostly_utf8(line)), all + 1));
    valid * 5 >= all && valid > 0
}

fn decode_by_line(bytes: &[u8]) -> String {
    let (mut text, western) = (String::new(), |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        if is_mostly_utf8(line) {
            text.extend(line.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]));
        } else {
            text += &western(line);
        }
    }
    text
}

pub(super) fn opening(bytes: &[u8]) -> String {
    let (encoding, bytes) = marked(bytes);
    encoding.unwrap_or(UTF_8).decode_without_bom_handling(&bytes[..bytes.len().min(1024)]).0.into_owned()
}
