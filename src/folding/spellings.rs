//! The folding turned around: for a search that can't afford to fold every row that it looks at.

use std::{collections::HashMap, ops::RangeInclusive, sync::LazyLock};

use super::fold;

/// The most letters that one character folds to, as ⅷ and ﷲ do.
pub const LONGEST_LIGATURE: usize = 4;

/// The rest of Unicode is ideographs, private or unused, and folds to itself.
const MAY_CHANGE: [RangeInclusive<char>; 7] = [
    '\0'..='\u{33FF}',
    '\u{A640}'..='\u{D7A3}',
    '\u{F900}'..='\u{11FFF}',
    '\u{16000}'..='\u{16FFF}',
    '\u{1CC00}'..='\u{1FBFF}',
    '\u{2F800}'..='\u{2FA1F}',
    '\u{E0000}'..='\u{E01EF}',
];

static VARIANTS: LazyLock<HashMap<String, Vec<char>>> = LazyLock::new(|| {
    let mut variants: HashMap<String, Vec<char>> = HashMap::new();
    for character in MAY_CHANGE.into_iter().flatten() {
        let folded = fold(character.encode_utf8(&mut [0; 4]));
        if !folded.chars().eq([character]) {
            variants.entry(folded).or_default().push(character);
        }
    }
    variants
});

/// The other characters that fold to `folded`, in order. For the empty text, those that folding drops.
pub fn variants_of(folded: &str) -> &'static [char] {
    VARIANTS.get(folded).map_or(&[], Vec::as_slice)
}
