//! What each character counts as.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// Soft hyphens, zero-width characters and marks of direction.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{61C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{E0001}'..='\u{E007F}')
}

/// Accents, Hebrew and Arabic vowel marks, elongation, and selectors of a glyph. Any other mark, such as an
/// Indic vowel sign or a Japanese voicing mark, makes another word.
pub fn is_decoration(c: char) -> bool {
    match c {
        '\u{37A}' | '\u{640}' => true,
        '\u{FC5E}'..='\u{FC63}' | '\u{FCF2}'..='\u{FCF4}' | '\u{FE70}'..='\u{FE7F}' => true,
        '\u{300}'..='\u{6FF}'
        | '\u{898}'..='\u{8FF}'
        | '\u{1AB0}'..='\u{1AFF}'
        | '\u{1DC0}'..='\u{1DFF}'
        | '\u{20D0}'..='\u{20FF}'
        | '\u{FB1E}'
        | '\u{FE00}'..='\u{FE2F}'
        | '\u{E0100}'..='\u{E01EF}' => is_combining_mark(c),
        _ => false,
    }
}

/// Whether it is written as part of the character before it.
pub fn is_attached(c: char) -> bool {
    // The vowel and the last consonant of a Korean syllable, and halfwidth voicing marks.
    let is_part = matches!(c, '\u{1160}'..='\u{11FF}' | '\u{FF9E}' | '\u{FF9F}');
    !c.is_ascii() && (is_part || is_combining_mark(c) || is_decoration(c))
}

/// A sign such as ™ or ², which would join the word beside it if it were spelled out, or a whole saying
/// in one character, which would swell the text.
pub fn stays_whole(c: char) -> bool {
    if c.is_alphabetic() {
        return matches!(c, '\u{FDFA}' | '\u{FDFB}');
    }
    let mut parts = 0;
    let mut has_space = false;
    decompose_compatible(c, |part| {
        parts += usize::from(!is_combining_mark(part));
        has_space |= part == ' ';
    });
    c != '…' && c != '´' && (parts > 1 || has_space || is_raised_or_fraction(c))
}

fn is_raised_or_fraction(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '¼'..='¾' | '⁰' | '⁴'..='⁹')
}

pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '‘' | '’' | '‛' | 'ʼ' | '´' | '′')
}

/// Adds a decomposed character in the one spelling that all its variants share.
pub fn push_plain(c: char, out: &mut String) {
    // Through upper case, ß becomes ss, ς becomes σ and ı becomes i.
    for c in c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase) {
        match c {
            'æ' => out.push_str("ae"),
            'œ' => out.push_str("oe"),
            'ø' => out.push('o'),
            'ł' => out.push('l'),
            'đ' => out.push('d'),
            'ħ' => out.push('h'),
            _ if is_apostrophe(c) => out.push('\''),
            '“' | '”' => out.push('"'),
            '\u{2010}' => out.push('-'),
            '\u{671}'..='\u{673}' => out.push('ا'),
            // Persian keyboards have their own kaf and yeh.
            '\u{6A9}' => out.push('\u{643}'),
            '\u{6CC}' => out.push('\u{64A}'),
            _ => out.push(c),
        }
    }
}

pub fn is_arabic(c: char) -> bool {
    matches!(c, '\u{621}'..='\u{64A}' | '\u{66E}'..='\u{6D3}')
}

/// Whether a word goes on through it. In a script without spaces, a word may end anywhere.
pub fn continues_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    // Thai, Lao, Tibetan, Burmese, Khmer, the Tai scripts, Japanese, Chinese, Yi and Javanese.
    let is_unspaced = matches!(c, '\u{E00}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{1950}'..='\u{19FF}'
        | '\u{1A20}'..='\u{1AAF}' | '\u{2E80}'..='\u{A4CF}' | '\u{A980}'..='\u{A9FF}'
        | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}');
    !is_unspaced && (c.is_alphanumeric() || is_combining_mark(c)) && !stays_whole(c)
}
