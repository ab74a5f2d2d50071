//! Makes the copy of a file that Poppler reads.
//!
//! Poppler spreads the letters of one glyph from left to right, so the Arabic ligature in سلاح would come
//! out as سالح. The copy names such letters in the order that they are seen in. It also hides the fields
//! that `page::typed_on` reads, which Poppler would give again, or only as far as they show.

use pdf_extract::{Dictionary, Document, Object, ObjectId, content::Content, decode_text_string};
use regex::bytes::{Captures, Regex};

use super::{
    content::unpack,
    order::{self, is_leftward},
    page,
};

/// `None` if the file will do as it is.
pub fn copy(mut document: Document) -> Option<Vec<u8>> {
    let is_changed =
        turn_character_maps(&mut document)? | turn_spans(&mut document)? | hide_typed(&mut document);
    let mut bytes = Vec::new();
    // These place parts of the original.
    document.trailer.remove(b"Prev");
    document.trailer.remove(b"XRefStm");
    document.max_id = document.max_id.max(document.objects.keys().next_back()?.0);
    is_changed.then(|| document.save_to(&mut bytes))?.ok()?;
    Some(bytes)
}

fn turn_character_maps(document: &mut Document) -> Option<bool> {
    let ranges = Regex::new(r"(?s-u)beginbfrange.*?endbfrange").ok()?;
    let range =
        Regex::new(r"(?-u)<([[:xdigit:]]+)>\s*<([[:xdigit:]]+)>\s*(?:<([[:xdigit:]\s]+)>|\[[^\]]*\])")
            .ok()?;
    let several = Regex::new(r"(?-u)<([[:xdigit:]\s]{8,})>").ok()?;
    let map_of = |font: &Object| font.as_dict().ok()?.get(b"ToUnicode").ok()?.as_reference().ok();
    let maps = document.objects.values().filter_map(map_of).collect();
    Some(edit(document, maps, |map| {
        let listed = ranges.replace_all(map, |section: &Captures| {
            range.replace_all(&section[0], |entry: &Captures| or_same(as_list(entry), entry)).into_owned()
        });
        let turn = |found: &Captures| {
            let text = String::from_utf16(&units(&found[1])?).ok()?;
            Some(format!("<{}>", in_hex(as_seen(&text)?.encode_utf16())))
        };
        several.replace_all(&listed, |found: &Captures| or_same(turn(found), found)).into_owned()
    }))
}

/// A range counts up its last letter, which is no longer last once the letters are turned.
fn as_list(range: &Captures) -> Option<String> {
    let letters = units(range.get(3)?.as_bytes())?;
    as_seen(&String::from_utf16(&letters).ok()?)?;
    let (last, others) = letters.split_last()?;
    let first_code = str::from_utf8(&range[1]).ok()?;
    let last_code = str::from_utf8(&range[2]).ok()?;
    let steps =
        u16::from_str_radix(last_code, 16).ok()?.checked_sub(u16::from_str_radix(first_code, 16).ok()?)?;
    let entry = |step| format!("<{}>", in_hex(others.iter().copied().chain([last.wrapping_add(step)])));
    Some(format!("<{first_code}> <{last_code}> [{}]", (0..=steps.min(255)).map(entry).collect::<String>()))
}

fn turn_spans(document: &mut Document) -> Option<bool> {
    let span = Regex::new(r"(?s-u)/ActualText\s*(<[[:xdigit:]\s]*>|\((?:\\.|[^\\()])*\))").ok()?;
    let is_form = |object: &Object| {
        let subtype = object.as_stream().and_then(|stream| stream.dict.get(b"Subtype"));
        subtype.and_then(Object::as_name).is_ok_and(|name| name == b"Form")
    };
    let forms = document.objects.iter().filter(|(_, object)| is_form(object)).map(|(id, _)| *id);
    let drawings = document.page_iter().flat_map(|id| document.get_page_contents(id)).chain(forms).collect();
    let turn = |found: &Captures| {
        let parsed = Content::decode(&[&found[1], b" Tj"].concat()).ok()?;
        let text = decode_text_string(parsed.operations.first()?.operands.first()?).ok()?;
        Some(format!("/ActualText <FEFF{}>", in_hex(as_seen(&text)?.encode_utf16())))
    };
    Some(edit(document, drawings, |content| {
        span.replace_all(content, |found: &Captures| or_same(turn(found), found)).into_owned()
    }))
}

/// Returns whether any stream changed.
fn edit(document: &mut Document, mut streams: Vec<ObjectId>, change: impl Fn(&[u8]) -> Vec<u8>) -> bool {
    // One that is shared would be turned back.
    streams.sort_unstable();
    streams.dedup();
    let mut is_changed = false;
    for id in streams {
        if let Ok(stream) = document.get_object_mut(id).and_then(Object::as_stream_mut)
            && let Some(before) = unpack(stream)
        {
            let after = change(&before);
            if after != before {
                stream.set_plain_content(after);
                is_changed = true;
            }
        }
    }
    is_changed
}

fn or_same(replacement: Option<String>, found: &Captures) -> Vec<u8> {
    replacement.map_or_else(|| found[0].to_vec(), String::into_bytes)
}

/// `None` if it is seen as it is read.
fn as_seen(text: &str) -> Option<String> {
    let is_leftward_mark = |c| ('\u{590}'..='\u{8FF}').contains(&c);
    if text.chars().count() < 2 || !text.contains(|c| is_leftward(c) || is_leftward_mark(c)) {
        None
    } else if text.contains(|c: char| c.is_numeric() || c.is_ascii_alphabetic()) {
        Some(order::reading_order(&text.chars().map(String::from).collect::<Vec<_>>()))
    } else {
        Some(text.chars().rev().collect())
    }
}

fn units(digits: &[u8]) -> Option<Vec<u16>> {
    let digits: Vec<u8> = digits.iter().copied().filter(u8::is_ascii_hexdigit).collect();
    digits.chunks(4).map(|unit| u16::from_str_radix(str::from_utf8(unit).ok()?, 16).ok()).collect()
}

fn in_hex(units: impl Iterator<Item = u16>) -> String {
    hex::encode_upper(units.flat_map(u16::to_be_bytes).collect::<Vec<_>>())
}

fn hide_typed(document: &mut Document) -> bool {
    let mut is_changed = false;
    for id in document.get_pages().into_values() {
        let is_typed = |annotation: &Dictionary| page::typed_in(document, annotation).is_some();
        let all = page::annotations(document, id);
        let others: Vec<Object> =
            all.iter().filter(|one| !is_typed(one)).map(|one| Object::from((*one).clone())).collect();
        if others.len() < all.len()
            && let Ok(page) = document.get_dictionary_mut(id)
        {
            page.set("Annots", others);
            is_changed = true;
        }
    }
    is_changed
}

#[cfg(test)]
mod tests {
    use pdf_extract::Stream;

    use super::*;

    #[test]
    fn a_range_of_ligatures_is_turned_one_by_one() {
        let mut document = Document::new();
        let map = b"beginbfrange <01> <02> <06440622> <03> <04> <00660069> endbfrange";
        let id = document.add_object(Stream::new(Dictionary::new(), map.to_vec()));
        for _ in 0..2 {
            document.add_object(Dictionary::from_iter([("ToUnicode", Object::from(id))]));
        }
        assert_eq!(turn_character_maps(&mut document), Some(true));
        assert_eq!(
            document.get_object(id).unwrap().as_stream().unwrap().content,
            b"beginbfrange <01> <02> [<06220644><06230644>] <03> <04> <00660069> endbfrange"
        );
    }
}
