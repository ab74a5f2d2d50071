//! Text files, Fountain among them.

use std::io::Cursor;

use super::{
    fountain,
    model::{Extracted, Refusal},
};
use crate::files::encoding::{Detected, detect};

pub fn read(bytes: &[u8], name: &str) -> Result<Extracted, Refusal> {
    let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_lowercase()).unwrap_or_default();
    let Detected { encoding, guessed } = detect(&mut Cursor::new(bytes)).map_err(|_| Refusal::Broken)?;
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    if is_binary(&text) {
        return Err(match extension.as_str() {
            "pdf" | "docx" => Refusal::Broken,
            "bmp" | "heic" | "webp" => Refusal::Unsupported("an image".to_owned()),
            _ => Refusal::Unsupported("a binary file".to_owned()),
        });
    }
    // What a failed download leaves under such a name is an error message, and not the script.
    if matches!(extension.as_str(), "pdf" | "docx") && !bytes.is_empty() {
        return Err(Refusal::Broken);
    }
    let encoding = encoding.name();
    let mut warnings = Vec::new();
    if guessed {
        warnings.push(format!(
            "The file is not in UTF-8, so its encoding was guessed to be {encoding}. If letters look wrong, \
             save it as UTF-8 and upload it again."
        ));
    }
    if let Some(line) = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)) {
        warnings.push(format!(
            "Some characters could not be read, the first on line {}. They show as �, and a word with one \
             in it may be missed.",
            line + 1
        ));
    }
    if matches!(extension.as_str(), "fountain" | "spmd") {
        Extracted::new(&fountain::without_emphasis(&text), &format!("Fountain ({encoding})"), warnings)
    } else {
        Extracted::new(&text, &format!("Text ({encoding})"), warnings)
    }
}

/// Text may have a stray control character, such as the end-of-file mark of DOS.
/// In random bytes, about one character in ten is one.
fn is_binary(text: &str) -> bool {
    let is_odd = |c: &char| (c.is_control() && !c.is_whitespace()) || *c == char::REPLACEMENT_CHARACTER;
    text.chars().filter(is_odd).count() > 2 + text.chars().count() / 50
}
