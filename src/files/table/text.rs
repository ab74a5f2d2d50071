//! A cell's text.

const EXCERPT_CHARACTERS: usize = 60;

/// Also drops the invisible marks that copying and joining files leave behind.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}')
    })
}

/// A cell made short and printable, to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { '·' } else { c });
    let mut shown: String = characters.by_ref().take(EXCERPT_CHARACTERS).collect();
    shown.extend(characters.next().map(|_| '…'));
    shown
}

/// As H:MM:SS, to the nearest second.
pub fn format_duration(seconds: f64) -> String {
    let sign = if seconds.round() < 0.0 { "-" } else { "" };
    let whole = seconds.abs().round() as u64;
    format!("{sign}{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
}

// Paths that an earlier release offered.
#[doc(hidden)]
pub use format_duration as spell_duration;
