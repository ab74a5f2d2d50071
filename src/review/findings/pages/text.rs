use leptos::prelude::*;

use crate::{
    input::Options,
    review::{
        findings::{
            highlight::{self, Piece},
            model::Finding,
        },
        scripts::text::Section,
    },
};

/// The section's lines with these numbers. Each runs left to right or right to left by its own text.
pub fn marked(section: &Section, findings: &[Finding], shown: std::ops::RangeInclusive<i32>) -> AnyView {
    let lines = (section.first_line..)
        .zip(highlight::lines(section, findings))
        .filter(|(number, _)| shown.contains(number));
    let line = |(number, pieces): (i32, Vec<Piece>)| {
        let pieces = pieces.into_iter().map(piece).collect_view();
        view! { <div data-line=number><p dir="auto">{pieces}</p></div> }
    };
    let lines: Vec<_> = lines.map(line).collect();
    view! { <div class="script">{lines}</div> }.into_any()
}

fn piece(Piece { text, anchors, mark }: Piece) -> AnyView {
    let Some(severity) = mark else { return (!text.is_empty()).then_some(text).into_any() };
    // One element can have one id, so further findings that start here wrap it.
    let mut anchors = anchors.into_iter();
    let mark = view! {
        <mark id=anchors.next() data-level=severity.map_or("none", Options::key)>
            {(!text.is_empty()).then_some(text)}
        </mark>
    }
    .into_any();
    anchors.fold(mark, |inner, id| view! { <span id=id>{inner}</span> }.into_any())
}
