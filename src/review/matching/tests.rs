use proptest::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::{Kind, Term, check, find};
use crate::folding::{fold, letters};

fn term(kind: Kind, text: &str, exceptions: &[&str]) -> Term {
    let exceptions = exceptions.iter().map(|text| text.to_string()).collect();
    Term { kind, text: text.into(), exceptions, ..Term::default() }
}

fn word(text: &str) -> Term {
    term(Kind::Word, text, &[])
}

fn found<'a>(terms: &[Term], text: &'a str) -> Vec<&'a str> {
    find(terms, text, usize::MAX).unwrap().into_iter().map(|found| &text[found.range]).collect()
}

#[test]
fn a_term_matches_each_way_of_writing_it() {
    for (typed, spellings) in [
        ("straße", &["STRASSE", "STRAẞE", "Strasse"][..]),
        ("istanbul", &["İSTANBUL", "I\u{307}stanbul", "ıstanbul"]),
        ("λόγος", &["ΛΟΓΟΣ", "λογοσ"]),
        ("café", &["CAFE", "cafe\u{301}", "ｃａｆé", "ca\u{AD}f\u{200D}e\u{301}\u{323}", "𝐜𝐚𝐟𝐞"]),
        ("office", &["oﬃce"]),
        ("Łódź", &["lodz"]),
        ("don't", &["DON’T", "donʼt", "don＇t"]),
        ("miracle  cure", &["miracle\r\n\t cure", "miracle\u{A0}\u{200B} cure", "Miracle\u{2028}cure"]),
        (
            "قمار",
            &["قِمَارٌ", "قمـــار", "القمار", "وَالْقِمَارُ", "فالقمار", "بالقمار", "كالقمار", "للقمار", "ﻗﻤﺎﺭ"],
        ),
        ("القمار", &["قمار", "ٱلقمار", "للقمار"]),
        ("إرهاب", &["ارهاب", "أرهاب", "الإرهاب", "اﻹرهاب", "للإرهاب"]),
        ("ألعاب", &["العاب", "الألعاب"]),
        ("قمار", &["وقمار", "فقمار", "لقمار", "وَبِقِمَارٍ", "قماراً", "وقمارًا"]),
        ("سلاح ناري", &["بسلاح ناري", "سلاحاً نارياً", "وسلاحا ناريا"]),
        ("خمر", &["خمراً", "خمرًا", "خمرا", "كخمر"]),
        ("دم", &["دماً", "دمًا", "بالدم"]),
        ("مال", &["ماﻻً"]),
        ("غاز", &["الغاز", "بغاز", "ٱلْغاز"]),
        ("العاب", &["ألعاب"]),
        ("ألغاز", &["وألغاز", "ألغازاً", "بالألغاز"]),
        ("لعب", &["اللعب", "للعب"]),
        ("الله", &["والله", "لله", "ﷲ"]),
        ("غسيل الأموال", &["غسيل أموال", "الغسيل\nللأموال"]),
        ("ガス", &["ｶﾞｽ", "カ\u{3099}ス"]),
        ("도박", &["\u{1103}\u{1169}\u{1107}\u{1161}\u{11A8}"]),
        ("c++", &["C++"]),
    ] {
        for spelling in spellings {
            assert_eq!(found(&[word(typed)], &format!("\u{FEFF}é ({spelling}\u{200F}) z")), [*spelling]);
        }
    }
}

#[test]
fn a_word_is_found_across_a_hyphen_at_a_lines_end() {
    for (typed, written) in [
        ("casino", "ca-\nsino"),
        ("casino", "ca\u{2010} \n\n  sino"),
        ("guaranteed returns", "guaran\u{AD}\nteed\nre-\nturns"),
        ("risk-free", "risk-\nfree"),
        ("risk-free", "risk-fr-\nee"),
    ] {
        assert_eq!(found(&[word(typed)], &format!("a tab-\nle, {written}.")), [written]);
    }
    assert_eq!(found(&[word("risk-free"), word("casino")], "riskfree ca- sino tab-\nle ca -\nsino"), [""; 0]);
}

#[test]
fn a_term_does_not_match_another_word() {
    for (typed, text) in [
        ("ass", "class assess ass1 éass ass\u{AD}et"),
        ("s", "ß"),
        ("قمار", "مقمار قمارة أقمار"),
        ("ألعاب", "عاب"),
        ("الله", "له وله"),
        ("غاز", "ألغاز وألغاز ا\u{654}لغاز ﺃﻟﻐﺎﺯ الألغاز ألغازاً"),
        ("قمار", "وأقمار الأقمار أقماراً قمارات"),
        ("حر", "بحر حرا"),
        ("خمر", "الخمرا خمرأ"),
        ("कम", "काम कमी"),
        ("カス", "ガス"),
        ("スカ", "スガ ｽｶﾞ"),
        ("도바", "도박"),
    ] {
        assert_eq!(found(&[word(typed)], text), [""; 0], "{typed}");
    }
}

#[test]
fn signs_and_scripts_without_spaces_end_a_word() {
    assert_eq!(found(&[word("casino")], "Casino™ casino² _casino_ casino's 去casino玩").len(), 5);
    assert_eq!(found(&[word("赌博"), word("พนัน")], "他喜欢赌博游戏 การพนันออนไลน์"), ["赌博", "พนัน"]);
}

#[test]
fn overlapping_terms_are_all_found() {
    let terms = ["free money", "money back", "money", "MONEY", "ha ha"].map(word);
    assert_eq!(
        found(&terms, "free money back, ha ha ha"),
        ["free money", "money", "money", "money back", "ha ha", "ha ha"]
    );
}

#[test]
fn an_exception_drops_only_its_own_terms_matches_inside_it() {
    let terms = [term(Kind::Word, "casino", &["Casino Royale", "the old casino"]), word("royale")];
    assert_eq!(found(&terms, "CASINO\nROYALE, the öld Casino, casino royales"), ["ROYALE", "casino"]);
    assert_eq!(found(&[term(Kind::Regex, "ass", &["first class"])], "é first  CLASS, bASs"), ["ASs"]);
    assert_eq!(found(&[term(Kind::Word, "قمار", &["قمار ممنوع"])], "والقمار الممنوع، للقمار"), ["للقمار"]);
}

#[test]
fn an_exception_holds_with_particles_and_endings() {
    let terms = [term(Kind::Word, "سلاح", &["سلاح أبيض"]), term(Kind::Word, "ناري", &["سلاح ناري"])];
    assert_eq!(found(&terms, "وبسلاح أبيض، سلاحاً نارياً"), ["سلاحاً"]);
}

#[test]
fn an_expression_ignores_case_and_takes_in_marks() {
    assert_eq!(found(&[term(Kind::Regex, r"^caf\w", &[])], "x\r\nCAFE\u{301} cafe"), ["CAFE\u{301}"]);
}

#[test]
fn a_bad_pattern_is_refused_with_the_reason() {
    for (pattern, reason) in [
        ("(a", "unclosed group"),
        ("a(?=b)", "look-around"),
        ("a*", "empty text"),
        (r"x|\b", "empty text"),
        (r"(\w{100}){100}", "too large"),
    ] {
        assert!(check(Kind::Regex, pattern).unwrap_err().contains(reason), "{pattern}");
    }
    assert!(check(Kind::Regex, r"\b\w{1,50}\b").is_ok());
    assert!(check(Kind::Word, "\u{200B}\u{301} ـ").is_err());
}

#[test]
fn too_many_matches_fail_and_name_the_term() {
    let terms = [word("b"), term(Kind::Word, "a", &["a c"])];
    assert_eq!(find(&terms, "a a b a c", 3).unwrap().len(), 3);
    assert!(find(&terms, "a a b a", 3).err().unwrap().contains("more than 3 matches, most often of “a”"));
}

#[test]
fn long_runs_of_marks_and_space_are_one_unit() {
    let text = format!("a{}{}b", "\u{301}".repeat(50_000), " \n".repeat(50_000));
    assert_eq!(found(&[word("a b")], &text), [&text]);
}

const AWKWARD: &str = "[abAİßﬁé’ ,\n\u{AD}\u{200B}\u{301}قاللوـَﻻﷺ赌カｶﾞ\u{3099}कि도™´😀]";

proptest! {
    #[test]
    fn a_planted_word_is_found_exactly(
        before in "\\PC{0,150}",
        after in "\\PC{0,20}",
        letters in prop::collection::vec(("[a-z]", 0..5), 1..8),
    ) {
        let typed: String = letters.iter().map(|(letter, _)| letter.as_str()).collect();
        let disguise = |(letter, way): &(String, i32)| match way {
            0 => letter.to_uppercase(),
            1 => format!("{letter}\u{301}").nfc().collect(),
            2 => format!("{letter}\u{AD}\u{308}"),
            3 => char::from_u32(u32::from(letter.as_bytes()[0]) + 0xFEE0).unwrap().into(),
            _ => letter.clone(),
        };
        let written: String = letters.iter().map(disguise).collect();
        let start = before.len() + 1;
        let all = find(&[word(&typed)], &format!("{before} {written} {after}"), usize::MAX).unwrap();
        prop_assert!(all.iter().any(|found| found.range == (start..start + written.len())));
    }

    #[test]
    fn ranges_are_in_order_and_hold_their_term_with_its_marks(
        text in prop::collection::vec(AWKWARD, 0..200), typed in prop::collection::vec(AWKWARD, 1..12),
    ) {
        let text = text.concat();
        let mut terms = typed.iter().map(|typed| word(typed)).collect::<Vec<_>>();
        terms.push(term(Kind::Regex, "[abق]", &["a b"]));
        let all = find(&terms, &text, usize::MAX).unwrap();
        prop_assert!(all.is_sorted_by_key(|found| found.range.start));
        for found in all {
            let written = &text[found.range.clone()];
            let term = &terms[found.term];
            prop_assert!(!written.is_empty() && !text[found.range.end..].starts_with(letters::is_attached));
            prop_assert!(term.kind == Kind::Regex || fold(written).ends_with(&fold(&term.text)));
        }
    }

    #[test]
    fn the_unicode_form_does_not_change_the_folded_text(text in "[\\p{L}\\p{M} ]{0,20}") {
        prop_assert_eq!(fold(&text.nfd().collect::<String>()), fold(&text.nfc().collect::<String>()));
    }
}
