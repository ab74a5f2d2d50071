//! How a file as a whole may be saved.

use std::io::Cursor;
use std::ops::ControlFlow;

use super::{DateOrder, ReadError, ReadOptions, outcome, read, read_in_order, refusal, rows};
use crate::files::table::{MAX_BYTES, MAX_ROWS, TableError};

const HEADER: &str = "User,Description,Start date,Duration\n";
const ROW: &str = "Zoë Peña,Call,2026-03-14,1:30:00\n";

fn dated(dates: &[&str]) -> String {
    dates.iter().fold(HEADER.to_owned(), |file, date| format!("{file}Ana,,{date},1:00:00\n"))
}

#[test]
fn encodings_delimiters_line_ends_and_header_spellings_change_nothing() {
    let plain = format!("{HEADER}{ROW}");
    let marked = format!("\u{FEFF}{plain}");
    let variants: [Vec<u8>; _] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        plain.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain.replace(',', ";").into(),
        plain.replace(',', "\t").into(),
        plain.replace(',', " , ").into(),
        plain.replace('\n', "\r").into(),
        plain.replace('\n', ",\r\n").into(),
        plain.replace('ë', "e\u{308}").into(),
        plain.replace("Start date", " START_DATE ").into(),
        plain.replace(' ', "\u{A0}").into(),
        format!("{plain}```\n").into(),
        plain.trim_end().into(),
    ];
    for variant in variants {
        assert_eq!(rows(&variant), rows(&plain), "{}", String::from_utf8_lossy(&variant));
    }
    assert_eq!(rows(format!("sep=~\n{}", plain.replace(',', "~")))[0].seconds, 5400);
}

#[test]
fn lines_are_counted_as_an_editor_shows_them() {
    let file = format!("Report\n\n{HEADER}Ana,\"a\nb\",2026-03-14,1:00\n\nAna,,2026-02-30,1:00\n");
    for line_end in ["\n", "\r\n", "\r"] {
        let read = outcome(file.replace('\n', line_end));
        assert_eq!((read.rows[0].line, read.rows[0].description.as_deref()), (4, Some("a\nb")));
        assert_eq!(read.problems, ["Line 7, Start date: “2026-02-30” is not a real date."]);
    }
}

#[test]
fn a_stray_byte_spoils_only_its_own_row() {
    let read = outcome([HEADER.as_bytes(), ROW.as_bytes(), b"Jos\xE9,,2026-03-14,1:00\n"].concat());
    assert_eq!(read.rows[0].person.as_deref(), Some("Zoë Peña"));
    assert!(read.problems[0].starts_with("Line 3, User: “Jos�” has a letter in another encoding"));
}

#[test]
fn a_code_page_first_seen_late_in_the_file_is_found_and_reported() {
    let ascii = "Ana,,2026-03-14,1:00\n".repeat(4000);
    let read = outcome([HEADER.as_bytes(), ascii.as_bytes(), b"Jos\xE9 Pe\xF1a,,2026-03-14,1:00\n"].concat());
    assert_eq!(read.rows[4000].person.as_deref(), Some("José Peña"));
    assert!(read.warnings[0].contains("windows-1252"));
}

#[test]
fn an_unclosed_quote_never_swallows_the_rows_after_it() {
    for rest in [ROW, "Ana,\"Call\",2026-03-14,1:00\n"] {
        let error = refusal(format!("{HEADER}Ana,\"Oops,2026-03-13,1:00\n{rest}"));
        assert!(matches!(error, ReadError::Table(TableError::UnclosedQuote { line: 2 })));
    }
    let quoted_word = rows(format!("{HEADER}Ana,\"Big\" job,2026-03-13,1:00"));
    assert_eq!(quoted_word[0].description.as_deref(), Some("\"Big\" job"));
}

#[test]
fn totals_and_repeated_headers_are_left_out_but_an_undated_entry_is_not() {
    let read =
        outcome(format!("{HEADER}{ROW},,,\n{HEADER}{ROW}Total:,,,3:00:00\n,,,3:00\nAna,Total,,1:00\n"));
    assert_eq!((read.rows.len(), read.warnings.len()), (2, 2));
    assert_eq!(read.problems, ["Line 8, Start date: The date is missing."]);
}

#[test]
fn a_row_of_units_is_left_out_with_a_warning() {
    let read = outcome(format!("{HEADER},,,(h)\n{ROW}"));
    assert_eq!((read.rows.len(), read.problems.len()), (1, 0));
    assert_eq!(read.warnings, ["Line 2: This row of totals or units was left out."]);
}

#[test]
fn one_telling_date_settles_the_order_for_the_whole_file() {
    assert_eq!(rows(dated(&["03/04/2026", "13/04/2026"]))[0].date.to_string(), "2026-04-03");
    assert_eq!(rows(dated(&["03/04/2026", "04/13/2026"]))[0].date.to_string(), "2026-03-04");
    assert_eq!(rows(dated(&["03/03/2026"]))[0].date.to_string(), "2026-03-03");
}

#[test]
fn dates_that_contradict_each_other_or_the_chosen_order_are_refused() {
    assert!(matches!(refusal(dated(&["13/04/2026", "04/13/2026"])), ReadError::MixedDates { .. }));
    assert!(matches!(refusal(dated(&["26-03-04", "26-03-14"])), ReadError::UnclearYear { .. }));
    let chosen = read_in_order(dated(&["03/04/2026", "04/13/2026"]), Some(DateOrder::DayFirst));
    assert!(matches!(chosen, Err(ReadError::WrongDateOrder { line: 3, .. })));
}

#[test]
fn a_file_that_is_no_detailed_report_is_told_what_it_is() {
    for (file, words) in [
        ("\u{FEFF} \n\n", "empty"),
        (HEADER, "no time entries"),
        ("%PDF-1.7", "a PDF"),
        ("Project,Client,Duration\nA,B,1:00", "summary"),
        ("User,Project,Start date\nAna,A,2026-03-14", "no column for the duration"),
        ("User,Start date,Duration,duration\n", "two columns"),
        (&format!("{HEADER}{ROW}Description,User,Start date,Duration\n"), "second table"),
        ("Dear Ana,\nhello", "No header"),
    ] {
        let message = refusal(file).to_string();
        assert!(message.contains(words), "{file}: {message}");
    }
}

#[test]
fn a_file_past_a_limit_is_refused_before_any_row_is_given() {
    let large = tempfile::tempfile().unwrap();
    large.set_len(MAX_BYTES + 1).unwrap();
    assert!(matches!(
        read(large, &ReadOptions::default(), |_| panic!()),
        Err(ReadError::Table(TableError::TooLarge))
    ));
    let long = format!("Start date,User,Duration\n{}", "1\n".repeat(MAX_ROWS as usize + 1));
    assert!(matches!(
        read(Cursor::new(long), &ReadOptions::default(), |_| panic!()),
        Err(ReadError::Table(TableError::TooManyRows))
    ));
    assert!(matches!(
        refusal(format!("{HEADER}{}", "x".repeat(300_000))),
        ReadError::Table(TableError::RowTooLong { line: 2 })
    ));
}

#[test]
fn reading_stops_when_the_sink_breaks() {
    let mut items = Vec::new();
    let layout = read(Cursor::new(format!("{HEADER}{ROW}{ROW}")), &ReadOptions::default(), |item| {
        items.push(item);
        ControlFlow::Break(())
    });
    assert_eq!((items.len(), layout.unwrap().format), (1, "Toggl Track"));
}
