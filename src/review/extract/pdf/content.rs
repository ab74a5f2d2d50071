//! A page's drawing operations, whole or not at all. The parser's default is to stop at damage in silence.

use pdf_extract::{
    Stream,
    content::{Content, Operation},
};

pub fn unpack(stream: &Stream) -> Option<Vec<u8>> {
    let content = stream.get_plain_content().ok()?;
    let is_zlib =
        stream.filters().is_ok_and(|filters| filters == [b"FlateDecode"]) && !stream.dict.has(b"DecodeParms");
    if !is_zlib || stream.content.is_empty() {
        return Some(content);
    }
    // A line end or padding may follow the checksum.
    let checksum = adler32(&content).to_be_bytes();
    stream.content.windows(4).rev().take(32).any(|end| end == checksum).then_some(content)
}

fn adler32(bytes: &[u8]) -> u32 {
    let (low, high) = bytes.iter().fold((1, 0), |(low, high), byte| {
        let low = (low + u32::from(*byte)) % 65521;
        (low, (high + low) % 65521)
    });
    (high << 16) | low
}

pub fn operations(content: &[u8]) -> Option<Vec<Operation>> {
    let parsed =
        Content::decode_strict(content).or_else(|_| Content::decode_strict(&without_comments(content)));
    Some(parsed.ok()?.operations)
}

/// The parser knows comments in only some places, and only some kinds of white space.
fn without_comments(content: &[u8]) -> Vec<u8> {
    let (mut depth, mut is_escaped, mut in_comment) = (0_usize, false, false);
    let blank = |&byte: &u8| {
        if depth == 0 {
            in_comment = byte == b'%' || (in_comment && !matches!(byte, b'\n' | b'\r'));
            if in_comment || matches!(byte, b'\0' | b'\x0C') {
                return b' ';
            }
        }
        match byte {
            b'(' if !is_escaped => depth += 1,
            b')' if !is_escaped => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        byte
    };
    content.iter().map(blank).collect()
}

#[cfg(test)]
mod tests {
    use pdf_extract::Dictionary;

    use super::*;

    #[test]
    fn comments_are_passed_over() {
        let parsed = operations(b"% one\n\n 1 % (two\n 2 Td\0(5\\) 0%) Tj").unwrap();
        assert_eq!(parsed[1].operands[0].as_str().unwrap(), b"5) 0%");
    }

    #[test]
    fn a_stream_that_is_cut_short_gives_nothing() {
        let mut stream = Stream::new(Dictionary::new(), b"(Late again) Tj\n".repeat(100));
        stream.compress().unwrap();
        assert_eq!(unpack(&stream).unwrap().len(), 1600);
        stream.content.truncate(20);
        assert_eq!(unpack(&stream), None);
    }
}
