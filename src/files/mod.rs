//! Files that people upload. They are stored in PostgreSQL in pieces, and never held whole in memory.

pub mod archive;
mod download;
pub mod encoding;
pub mod kind;
mod parts;
pub mod picture;
pub mod table;
pub mod xml;

pub use download::{Attachment, body};
pub use parts::{Parts, turn};

/// Rounded up, so that no file looks empty or within a limit that it exceeds.
pub fn size(bytes: i64) -> String {
    let bytes = bytes.unsigned_abs();
    if bytes < 1024 {
        crate::format::count(bytes, "byte", "bytes")
    } else if bytes <= 999 << 10 {
        format!("{} KB", bytes.div_ceil(1024))
    } else {
        let tenths = (bytes * 10).div_ceil(1 << 20);
        format!("{}.{} MB", tenths / 10, tenths % 10)
    }
}

/// Whether a spreadsheet might run this text, so that an export puts an apostrophe before it.
///
/// Text that already starts with apostrophes before such a sign gets one more, so that a reader can always
/// take exactly one off.
pub fn could_be_a_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_round_up() {
        assert_eq!([1, 1025, 1 << 20, 50 << 20].map(super::size), ["1 byte", "2 KB", "1.0 MB", "50.0 MB"]);
    }
}
