//! Regular expressions.

use std::ops::Range;

use regex_automata::{Input, meta::Regex, nfa::thompson::WhichCaptures, util::syntax};

use crate::folding::letters;

/// The largest compiled size. It leaves room for `\w{1,50}`, where each `\w` is all the letters of Unicode.
const MAX_BYTES: usize = 4 << 20;
/// Texts that show whether a pattern can match nothing at all.
/// Between them they have every kind of edge that `^`, `$`, `\b` and `\B` can match.
const PROBES: [&str; 3] = ["", "ab  c\n\n.", "\u{2603}\u{A66E}\u{A66E} \u{A66E}"];

pub fn compile(pattern: &str) -> Result<Regex, String> {
    let syntax = syntax::Config::new().case_insensitive(true).multi_line(true).crlf(true).nest_limit(50);
    // A search would keep a place for each group in each state, which can come to hundreds of megabytes.
    let config = Regex::config().nfa_size_limit(Some(MAX_BYTES)).which_captures(WhichCaptures::Implicit);
    let built = Regex::builder().syntax(syntax).configure(config).build(pattern);
    let regex = built.map_err(|error| match error.syntax_error().map(ToString::to_string) {
        Some(report) => {
            let reason = report.rsplit_once("error: ").map_or(report.as_str(), |(_, reason)| reason);
            format!("This is not a valid regular expression: {}.", reason.trim_end_matches('.'))
        }
        None => {
            "This regular expression is too large. Use smaller counts in its {…}, or split it up.".to_owned()
        }
    })?;
    if PROBES.iter().any(|probe| regex.find_iter(probe).any(|found| found.is_empty())) {
        return Err(
            "This regular expression can match empty text. Make it need at least one character.".into()
        );
    }
    Ok(regex)
}

/// The matches, each extended over any accents or other marks on its last character.
pub fn ranges(regex: &Regex, text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let found = (from < text.len()).then(|| regex.find(Input::new(text).range(from..)))??;
        if found.is_empty() {
            from = text.ceil_char_boundary(found.end() + 1);
            return Some(found.range());
        }
        from = text.len() - text[found.end()..].trim_start_matches(letters::is_attached).len();
        Some(found.start()..from)
    })
}
