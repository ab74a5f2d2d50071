//! Formats, guesses and mappings.

use std::io::Cursor;

use super::super::{Column, Description, describe};
use super::{DateOrder, ReadError, ReadOptions, fixture, outcome, read_in_order, read_with, refusal, rows};

fn described(file: impl AsRef<[u8]>) -> Description {
    describe(Cursor::new(file.as_ref())).unwrap()
}

#[test]
fn formats_are_named() {
    for (file, format) in [
        ("harvest-resaved-mac.csv", Some("Harvest")),
        ("kimai-german.csv", Some("Kimai")),
        ("clockify.xlsx", Some("Clockify")),
        ("own-sheet.xlsx", None),
    ] {
        let found = described(fixture(file));
        assert_eq!((found.format.as_deref(), found.samples.len()), (format, 3));
    }
    assert!(outcome(fixture("own-sheet.xlsx")).warnings[0].contains("“Notes” as description"));
}

#[test]
fn a_mapping_is_checked_and_used() {
    use Column::{Date, Minutes, Project};
    let file = "Wann;Wieviel;Wofür\0\n2026-03-14;90;Roof\n";
    assert_eq!(described(file).mapping, [Some(Date), None, None]);
    assert!(!described(file).header.concat().contains('\0'));
    let with = |mapping: &[Column], person: Option<&str>| {
        let mapping = Some(mapping.iter().copied().map(Some).collect());
        read_with(file, &ReadOptions { mapping, person: person.map(Into::into), date_order: None })
    };
    let row = with(&[Date, Minutes, Project], Some("Ana")).unwrap().rows.remove(0);
    assert_eq!((row.seconds, row.person.as_deref()), (5400, Some("Ana")));
    for (mapping, words) in [
        (&[Date, Minutes, Project][..], "person"),
        (&[Date, Minutes, Minutes], "more than one"),
        (&[Column::Person, Minutes, Project], "the date"),
        (&[Date, Column::Person, Project], "the duration"),
        (&[Date], "this file has 3"),
    ] {
        assert!(with(mapping, None).unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn own_tables_give_their_hours() {
    for (file, seconds) in [
        ("Date,Who,From,To\n2026-03-14,Ana,23:00,0:30", 5400),
        ("Who,Start,End\nAna,2026-03-14 00:00,2026-03-15 02:00", 93_600),
        ("Date,Who,Start,End\n2026-03-14,Ana,2026-03-14 08:00,2026-03-15 10:00", 93_600),
        ("Day,When,Who,Time (h)\nSat,14.03.2026,Ana,1.5", 5400),
        ("2026-03-14,ana@example.com,1:30", 5400),
    ] {
        assert_eq!(rows(file)[0].seconds, seconds, "{file}");
    }
    assert!(
        outcome("Date,Who,From,To,Break\n2026-03-14,Ana,8:00,17:00,1:00").warnings[1]
            .contains("not taken off")
    );
    assert!(outcome("Date,Who,Hours,Minutes\n2026-03-14,Ana,2,30").rows.is_empty());
    assert!(outcome("Date,Who,Hours\n2026-03-14,Ana,0.15625").warnings[1].contains("fractions of a day"));
    assert!(outcome("Date,Who,Seconds\n2026-03-14,Ana,5.400").rows.is_empty());
}

#[test]
fn one_day_with_a_two_digit_year_is_not_guessed() {
    for date in ["26-03-14", "26/03/27"] {
        let file = format!("User,Start date,Duration\nAna,{date},1:00");
        assert!(matches!(refusal(&file), ReadError::YearFirstOrLast { .. }));
        assert_eq!(read_in_order(file, Some(DateOrder::DayFirst)).unwrap().rows.len(), 1);
    }
}

#[test]
fn summary_reports_are_told_apart() {
    for file in [
        "Client,Hours,Billable Hours\nA,3.5,2",
        "User,Project,Duration,Rate\nAna,A,3:00,80",
        "User,2026-03-02,2026-03-03,2026-03-04,2026-03-05,2026-03-06,Total\nAna,1,2,3,4,5,15",
    ] {
        assert!(matches!(describe(Cursor::new(file)), Err(ReadError::SummaryReport)), "{file}");
    }
}

#[test]
fn only_vantages_own_csv_loses_one_apostrophe() {
    let header = "Date,Start,End,Duration,Hours,Person,Email,Team,\
                  Client,Project,Task,Description,Tags,Billable,Transferred";
    for (written, text) in
        [("'-", "-"), ("''=c", "'=c"), ("'\tb", "\tb"), ("'\rb\r\nc", "\rb\r\nc"), ("'a'", "'a'")]
    {
        let file = format!("{header}\r\n2026-03-14,,,1:00:00,1.00,Ana,,T,,,,\"{written}\",,Yes,No\r\n");
        assert_eq!(described(&file).format.as_deref(), Some("Vantage"));
        assert_eq!(rows(file)[0].description.as_deref(), Some(text));
    }
    let other = rows("User,Start date,Duration,Description\nAna,2026-03-14,1:00,'=c");
    assert_eq!(other[0].description.as_deref(), Some("'=c"));
}
