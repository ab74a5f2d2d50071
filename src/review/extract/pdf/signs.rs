//! Signs that text did not come out as it is printed. They look for what no language writes, and need no
//! dictionary.

use std::collections::HashSet;

use unicode_normalization::char::is_combining_mark;

use super::{glyphs::Glyph, order::is_leftward, text::Page};

/// Arabic letters that stand alone as words or abbreviations, such as "and", "AM" and "PM".
const ARABIC_WORDS: &str = "وأآصمهسجد";
const CYRILLIC_WORDS: &str = "абвжзийіксоуя";
/// Arabic and Hebrew letters that only end a word.
const FINAL_LETTERS: &str = "ةךםןףץ";
/// Fewer odd words than this may be meant.
const FEW: usize = 3;
const LONGEST_WORD: usize = 70;

/// Without a character map, glyphs come out as nothing, or as whichever signs have their numbers.
pub fn is_garbled(text: &str) -> bool {
    let count = |test: fn(&char) -> bool| text.chars().filter(test).count();
    let signs = count(|c| !c.is_whitespace() && !matches!(c, '.' | '_' | '-') && !is_combining_mark(*c));
    count(|c| *c == char::REPLACEMENT_CHARACTER) * 5 > signs || count(|c| c.is_alphanumeric()) * 2 < signs
}

pub fn is_broken(page: &Page) -> bool {
    let mut all_odd = 0;
    for line in &page.lines {
        let words: Vec<&str> = line.text.split_whitespace().collect();
        if is_alphabet(&words) {
            continue;
        }
        let odd = words.iter().filter(|word| is_odd(word)).count();
        if (odd >= FEW && odd * 5 >= words.len())
            || is_spelled_out(&words)
            || words.iter().any(is_run_together)
        {
            return true;
        }
        all_odd += odd;
    }
    page.climbs || (all_odd >= FEW && all_odd * 25 >= page.words().count())
}

/// Whether letters that touch often stand at different heights, as in Nastaliq and other calligraphic type.
pub fn climbs(glyphs: &[Glyph]) -> bool {
    let is_letter = |glyph: &&Glyph| glyph.right > glyph.left && glyph.text.starts_with(is_leftward);
    let letters: Vec<&Glyph> = glyphs.iter().filter(is_letter).collect();
    let step = |pair: &[&Glyph]| {
        let (a, b) = (pair[0], pair[1]);
        let gap = (b.left - a.right).max(a.left - b.right) / a.size;
        let step = (a.baseline - b.baseline).abs() / a.size;
        (gap < 0.2 && step < 0.8).then_some(step)
    };
    let steps: Vec<f64> = letters.windows(2).filter_map(step).collect();
    let climbing = steps.iter().filter(|step| **step > 0.08).count();
    climbing >= FEW && climbing * 10 >= steps.len()
}

fn lone_letter(word: &str) -> Option<char> {
    let mut letters = word.chars().filter(|c| !is_combining_mark(*c));
    letters.next().filter(|c| c.is_alphabetic() && letters.next().is_none())
}

/// Letters in their order label columns or choices.
fn is_alphabet(words: &[&str]) -> bool {
    let letters: Vec<char> = words.iter().filter_map(|word| lone_letter(word)).collect();
    let neighbours = letters.windows(2).filter(|pair| (pair[0] as u32).abs_diff(pair[1] as u32) <= 2).count();
    letters.len() > FEW && letters.is_sorted_by(|a, b| a < b) && neighbours * 2 >= letters.len()
}

fn is_odd(word: &str) -> bool {
    let is_parted = lone_letter(word).is_some_and(|c| {
        matches!(c, '\u{621}'..='\u{63F}' | '\u{641}'..='\u{6D3}') && !ARABIC_WORDS.contains(c)
    });
    let is_backward = word.chars().count() > 2 && word.starts_with(|c| FINAL_LETTERS.contains(c));
    let lost_its_letter = word.starts_with(|c| is_combining_mark(c) && c < '\u{2000}');
    // Another alphabet, or UTF-8, in a font that claims to be Western: "êàçèíî" or "cafÃ©".
    let is_miscoded = (word.chars().count() > 4 && word.chars().all(|c| ('À'..='ÿ').contains(&c)))
        || word.split('Ã').skip(1).any(|rest| rest.starts_with(|c| ('¡'..='¿').contains(&c)));
    is_parted || is_backward || lost_its_letter || is_miscoded
}

/// Such as "D a mn i t". A row of capitals is more likely the days of a week.
fn is_spelled_out(words: &[&str]) -> bool {
    let letters: Vec<char> = words.iter().filter_map(|word| lone_letter(word)).collect();
    let small: HashSet<&char> =
        letters.iter().filter(|c| c.is_lowercase() && !CYRILLIC_WORDS.contains(**c)).collect();
    letters.len() > FEW && small.len() >= FEW && letters.len() * 10 >= words.len() * 7
}

/// A line that lost its spaces. A scream has few different letters, and an address has signs in it.
fn is_run_together(word: &&str) -> bool {
    word.split(|c: char| !c.is_lowercase() && !c.is_uppercase())
        .any(|run| run.chars().count() > LONGEST_WORD && run.chars().collect::<HashSet<_>>().len() > 12)
}

#[cfg(test)]
mod tests {
    use super::{
        super::text::{Break, Line},
        *,
    };

    fn looks_broken(text: &str) -> bool {
        let line = Line { text: text.to_owned(), top: 0.0, bottom: 0.0, follows: Break::Line };
        is_broken(&Page { lines: vec![line], ..Page::default() })
    }

    #[test]
    fn parted_backward_miscoded_and_joined_words_are_signs() {
        for text in [
            "D a mn i t",
            "لعب الق مار ف ي الغ رف ة",
            "ةنيفسلا ةعاسلا يف ةفرغلا",
            "םולש םלוע םימעפ",
            "िकताब िदन िफर",
            "ïðîèãðàë êàçèíî äåíüãè",
            "cafÃ© fermÃ© dÃ©but",
            "Thatdamnferryislateagainandthecafeisshutsotheofficershufflesthefinalfiles",
        ] {
            assert!(looks_broken(text), "{text}");
        }
    }

    #[test]
    fn short_words_sums_and_labels_are_not() {
        for text in [
            "А я и в доме, и у реки",
            "Il y a à boire",
            "x = a + b + c - y",
            "M T W T F S S",
            "a b c d e",
            "ب ت ث ج ح خ",
            "من 9 ص إلى 5 م و بعدها د. سالم",
            "我 们 去 港 口",
            "NÃO SÃO IRMÃOS",
            &"Aaaargh".repeat(20),
        ] {
            assert!(!looks_broken(text), "{text}");
        }
    }
}
