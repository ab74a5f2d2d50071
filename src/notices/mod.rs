//! Telling people what waits for them. A feature's triggers call `notify`, and `inbox` shows the result.
//!
//! A notice holds no text. It points at a row, which is looked up as its reader each time, so it never shows
//! what they may no longer see.

use crate::{
    db::{Rules, quote_literal},
    rule_file,
};

/// A kind of row that notices can be about.
pub struct NoticeSubject {
    /// As `notify` is told it.
    pub table: &'static str,
    /// Completes "assigned you …".
    pub noun: &'static str,
    /// Where the notice leads. A `*` stands for the row's id.
    pub path: &'static str,
    /// An SQL function from a row's id to its title, or to null if the reader may not see the row.
    pub title: &'static str,
    /// Events that have other words here than the usual ones in `notice_wording`.
    pub deeds: &'static [(&'static str, &'static str)],
}

pub(crate) fn add_rules(rules: &mut Rules, subjects: &[&NoticeSubject]) {
    let title = |subject: &&NoticeSubject| {
        format!("when {} then return {}(wanted);", quote_literal(subject.table), subject.title)
    };
    let wording = |subject: &&NoticeSubject| {
        let deeds: serde_json::Value = subject.deeds.iter().copied().collect();
        let values = [subject.table, subject.noun, subject.path, &deeds.to_string()].map(quote_literal);
        format!("({})", values.join(", "))
    };
    let titles: Vec<String> = subjects.iter().map(title).collect();
    let wordings: Vec<String> = subjects.iter().map(wording).collect();
    rules.add_generated(
        &rule_file!("rules.sql"),
        &[("TITLE_OF_EACH_SUBJECT", titles.join(" ")), ("WORDING_OF_EACH_SUBJECT", wordings.join(", "))],
    );
}
