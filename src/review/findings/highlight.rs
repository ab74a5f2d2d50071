//! Cuts a section into lines, and each line into pieces that lie within the same findings.

use super::model::Finding;
use crate::review::{glossary::model::Severity, scripts::text::Section};

#[derive(Debug, Default, PartialEq)]
pub struct Piece {
    pub text: String,
    /// The anchors of the findings that start here.
    pub anchors: Vec<String>,
    /// The highest severity among the findings that count here. `Some(None)` if there are findings here but
    /// none of them counts, and `None` outside every finding.
    pub mark: Option<Option<Severity>>,
}

/// `findings` are in order of their starts, and may overlap or run over lines and sections.
pub fn lines(section: &Section, findings: &[Finding]) -> Vec<Vec<Piece>> {
    let mut waiting = findings.iter().peekable();
    let mut open = Vec::<&Finding>::new();
    let mut at = section.start;
    let mut cut = |line: &str| {
        let mut pieces: Vec<Piece> = Vec::new();
        for c in line.chars() {
            let started: Vec<&Finding> =
                std::iter::from_fn(|| waiting.next_if(|finding| finding.start <= at)).collect();
            let before = open.len();
            open.retain(|finding| finding.stop > at);
            if pieces.is_empty() || open.len() < before || !started.is_empty() {
                open.extend(&started);
                let mark =
                    open.iter().map(|finding| finding.counts().then_some(finding.effective_severity)).max();
                pieces.push(Piece {
                    text: String::new(),
                    anchors: started.iter().map(|finding| finding.anchor()).collect(),
                    mark,
                });
            }
            pieces.last_mut().into_iter().filter(|_| c != '\n').for_each(|piece| piece.text.push(c));
            at += 1;
        }
        pieces
    };
    section.body.split_inclusive('\n').map(&mut cut).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finding(start: i32, stop: i32, severity: Severity, is_dismissed: bool) -> Finding {
        let id = uuid::Uuid::nil();
        let text = String::new();
        Finding {
            id,
            script_id: id,
            number: 1,
            start,
            stop,
            line: 1,
            excerpt: text.clone(),
            term: None,
            category: text,
            severity,
            effective_severity: severity,
            note: None,
            is_current: true,
            is_dismissed,
            version: 0,
        }
    }

    #[test]
    fn findings_overlap_and_run_over_lines_and_into_a_section() {
        let section = Section { number: 2, start: 10, first_line: 3, body: "aéسd\nefg".to_owned() };
        let findings = [
            finding(8, 11, Severity::Low, true),
            finding(12, 17, Severity::Low, false),
            finding(13, 16, Severity::High, false),
        ];
        let show = |piece: &Piece| {
            format!("{}:{}", piece.text, piece.mark.map_or("-".to_owned(), |mark| format!("{mark:?}")))
        };
        let lines: Vec<String> = lines(&section, &findings)
            .iter()
            .map(|line| line.iter().map(show).collect::<Vec<_>>().join(" "))
            .collect();
        assert_eq!(lines, ["a:None é:- س:Some(Low) d:Some(High)", "e:Some(High) f:Some(Low) g:-"]);
    }
}
