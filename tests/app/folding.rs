//! The folding, the matcher and the searches agree on which texts are the same.

use vantage::{
    db::{MATCHES, any_spelling, containing},
    folding::{LONGEST_LIGATURE, fold, variants_of},
    review::{
        glossary::model::{Kind, Term},
        matching::find,
    },
};

use crate::support::{Database, Dice, effort};

const LETTERS: &str = "aefisstAéßẞæﬁﬃİıøŁΣςжЙй'’%_\\.[^-اأإآٱلﻻقمرغزوبكکيیئ도박각カガｶ赌कि™²…😀";
/// What folding drops.
const DECORATIONS: &str = "\u{301}\u{323}\u{AD}\u{200B}\u{200F}\u{640}\u{64B}\u{654}\u{FE0F}";

fn pick(dice: &mut Dice, among: &str) -> char {
    *dice.pick(&among.chars().collect::<Vec<_>>())
}

fn noise(dice: &mut Dice, longest: usize) -> String {
    let length = dice.below(longest + 1);
    let character = |_| match dice.below(10) {
        0 => char::from_u32(dice.below(0x2_0000) as u32).unwrap_or(' '),
        1 => pick(dice, " \n\u{A0}\u{3099}\u{93C}\u{94D}\u{1161}ͺ"),
        2 => pick(dice, DECORATIONS),
        _ => pick(dice, LETTERS),
    };
    (0..length).map(character).collect()
}

fn word(dice: &mut Dice) -> String {
    (0..=dice.below(6)).map(|_| pick(dice, LETTERS)).collect()
}

/// Another way to write it, with ligatures and decorations.
fn respell(dice: &mut Dice, word: &str) -> String {
    let letters: Vec<char> = fold(word).chars().collect();
    let mut rest = letters.as_slice();
    let mut written = String::new();
    while !rest.is_empty() {
        let (run, after) = rest.split_at(1 + dice.below(rest.len().min(LONGEST_LIGATURE)));
        match variants_of(&String::from_iter(run)) {
            [] => written.extend(run),
            variants => written.push(*dice.pick(variants)),
        }
        written.extend(dice.percent(20).then(|| pick(dice, DECORATIONS)));
        rest = after;
    }
    written
}

/// The pairs of a typed and a stored text for which `condition` is not true.
async fn misses(condition: &str, pairs: &[(String, String)], pattern: fn(&str) -> String) -> Vec<String> {
    let database = Database::demo().await;
    let query = format!(
        "select typed || ' in ' || stored from unnest($1::text[], $2::text[], $3::text[])
         pairs (typed, stored, pattern) where not ({condition})"
    );
    let (typed, stored): (Vec<String>, Vec<String>) = pairs.iter().cloned().unzip();
    let patterns: Vec<String> = typed.iter().map(|typed| pattern(typed)).collect();
    let query = sqlx::query_scalar(sqlx::AssertSqlSafe(query)).bind(typed).bind(stored).bind(patterns);
    query.fetch_all(database.owner().await.connection()).await.unwrap()
}

#[test]
fn every_character_that_changes_is_a_known_variant_and_changes_once() {
    for character in ('\u{80}'..=char::MAX).step_by(effort::rounds(23, 1)) {
        let folded = fold(&character.to_string());
        if folded != character.to_string() {
            assert!(variants_of(&folded).contains(&character), "{character:?}");
            assert!(folded.chars().count() <= LONGEST_LIGATURE, "{character:?}");
            assert_eq!(fold(&folded), folded, "{character:?}");
        }
    }
}

#[test]
fn any_text_folds_once_and_for_all_and_matches_are_whole_characters() {
    let mut dice = Dice::new(effort::seed(), 0);
    for _ in 0..effort::rounds(1000, 200_000) {
        let text = noise(&mut dice, 60);
        assert_eq!(fold(&fold(&text)), fold(&text), "{text:?}");
        let term =
            |_| Term { text: noise(&mut dice, 3), exceptions: vec![noise(&mut dice, 4)], ..Term::default() };
        let mut terms: Vec<Term> = (0..6).map(term).collect();
        if dice.percent(5) {
            terms.push(Term { kind: Kind::Regex, text: "[^a ]s?".into(), ..terms[0].clone() });
        }
        for found in find(&terms, &text, usize::MAX).unwrap() {
            assert!(text.get(found.range).is_some_and(|words| !words.is_empty()), "{text:?} {terms:?}");
        }
    }
}

#[tokio::test]
async fn what_the_matcher_takes_for_the_same_word_a_search_finds() {
    let mut dice = Dice::new(effort::seed(), 1);
    let mut pairs = Vec::new();
    for _ in 0..effort::rounds(400, 20_000) {
        let typed = word(&mut dice);
        let stored = respell(&mut dice, &typed);
        assert_eq!(fold(&stored), fold(&typed), "{stored:?}");
        let terms = [Term { text: typed.clone(), ..Term::default() }];
        assert!(!find(&terms, &stored, usize::MAX).unwrap().is_empty(), "{typed:?} in {stored:?}");
        pairs.push((typed, stored));
    }
    assert_eq!(misses(&format!("stored {MATCHES} pattern"), &pairs, any_spelling).await, [""; 0]);
}

#[tokio::test]
async fn a_search_finds_no_other_word() {
    let pairs = [("s", "ß"), ("ss", "s"), ("fi", "f"), ("도바", "도박"), ("a.c", "abc"), ("\u{301}", "e")];
    let pairs = pairs.map(|(typed, stored)| (typed.to_owned(), stored.to_owned()));
    assert_eq!(misses(&format!("not stored {MATCHES} pattern"), &pairs, any_spelling).await, [""; 0]);
    let wildcards = ["％", "＿", "%", "_", "＼"].map(|typed| (typed.to_owned(), "a".to_owned()));
    let condition = "unaccented(stored) not ilike unaccented(pattern)";
    assert_eq!(misses(condition, &wildcards, containing).await, [""; 0]);
}

#[tokio::test]
async fn the_databases_unaccented_follows_the_folding() {
    // PostgreSQL 15 is older than these characters.
    let newer = "\u{558}\u{58B}\u{58C}\u{5C8}\u{5C9}\u{209D}\u{209E}\u{209F}\u{FE75}";
    let blocks = [' '..='\u{8FF}', '\u{1E00}'..='\u{218F}', '\u{3040}'..='\u{30FF}', '\u{FB00}'..='\u{FFEF}'];
    let written = blocks
        .into_iter()
        .flatten()
        .filter(|c| !c.is_control() && !c.is_whitespace() && !newer.contains(*c))
        .map(|c| format!("a{c}z"));
    let pairs: Vec<_> = written.map(|written| (fold(&written), written)).collect();
    // The database spells a spacing accent out, with a space before it.
    let condition = "replace(unaccented(stored), ' ', '') ilike replace(unaccented(pattern), ' ', '')";
    assert_eq!(misses(condition, &pairs, containing).await, [""; 0]);
}
