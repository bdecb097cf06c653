//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::code_page::{self, Guess};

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

/// The text and, if it is not in Unicode, the code page that it seems to be in. `chosen` overrules that.
pub(super) fn decode<'a>(bytes: &'a [u8], chosen: Option<&str>) -> Result<(Cow<'a, str>, Option<Guess>), String> {
    let mut guess = None;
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
            None => {
                let name = chosen.unwrap_or(guess.insert(code_page::guess(bytes)).readings[0].0);
                Cow::Owned(code_page::decode_as(name, bytes).ok_or_else(|| format!("there is no encoding {name}"))?)
            }
        },
    };
    // Old programs end a file with Ctrl-Z, or pad it with zeros.
    let length = text.trim_end_matches(['\0', '\x1A']).len();
    if text[..length].contains('\0') {
        return Err("is not text or a spreadsheet; expected CSV, TSV, XLSX, XLS, ODS, JSON or a project".into());
    }
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[..length]),
        Cow::Owned(mut text) => {
            text.truncate(length);
            Cow::Owned(text)
        }
    };
    Ok((text, guess))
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
