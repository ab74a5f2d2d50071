//! Workbooks with several sheets.

use std::io::Cursor;
use std::ops::ControlFlow;

use rust_xlsxwriter::Workbook;

use super::super::Column;
use super::{Item, ReadOptions, outcome, read, read_with, refusal};

const MARCH: (&str, &str) = ("March", "Date,Who,Hours,Notes\n2026-03-16,Ana,1,Cut\n2026-03-16,Ana,2,Mix");
const APRIL: (&str, &str) = ("April", "Notes,Hours,Who,Date\nCut,4,Ana,2026-04-16");

/// A sheet whose name starts with "Hidden" is hidden.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, lines) in sheets {
        let is_hidden = name.starts_with("Hidden");
        let sheet = workbook.add_worksheet().set_name(*name).unwrap().set_hidden(is_hidden);
        for (row, line) in (0..).zip(lines.lines()) {
            sheet.write_row(row, 0, line.split(',')).unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn every_visible_sheet_that_fits_is_read_and_the_others_are_named() {
    let read = outcome(workbook(&[
        ("By person", "Who,Hours\nAna,7"),
        MARCH,
        ("Hidden draft", "Date,Who,Hours,Notes\n2026-05-16,Ana,8,Cut"),
        APRIL,
        ("Holidays", "Date,Name,Hours\n2026-12-25,Christmas,8"),
        ("May", "Date,Who,Hours,Notes\n,(choose),0,"),
    ]));
    assert_eq!(read.seconds(), [3600, 7200, 14_400]);
    for words in [
        "2 sheets hold entries: “March”, “April”",
        "“By person” was left out. It looks like a summary",
        "“Hidden draft” was left out. It is hidden",
        "“Holidays” was left out. It has other columns",
        "“May” was left out. It has no entries",
    ] {
        read.assert_warns(words);
    }
}

#[test]
fn entries_on_hidden_sheets_alone_are_refused() {
    assert!(refusal(workbook(&[("Cover", "Hello"), ("Hidden", MARCH.1)])).to_string().contains("Unhide"));
}

#[test]
fn a_copy_of_a_sheet_adds_only_what_is_new() {
    let read = outcome(workbook(&[MARCH, ("March (2)", MARCH.1)]));
    assert_eq!(read.seconds(), [3600, 7200]);
    read.assert_warns(
        "Left out 2 rows that another sheet also has, the first on this line. If that is other work, \
         give it another project or description. (Sheet “March (2)”)",
    );
    let read = outcome(workbook(&[MARCH, ("Later", &format!("{}\n2026-03-16,Ana,2,Mix", MARCH.1))]));
    assert_eq!(read.seconds(), [3600, 7200, 7200]);
    read.assert_warns("check that they are not corrected copies");
}

#[test]
fn a_sheet_that_sums_up_others_is_left_out_wherever_it_stands() {
    for sums in ["2026-03-16,Ana,3", "2026-03-31,Ana,3\n2026-04-30,Ana,4"] {
        let read = outcome(workbook(&[("First", &format!("Date,Who,Hours\n{sums}")), MARCH, APRIL]));
        assert_eq!(read.seconds(), [3600, 7200, 14_400]);
        read.assert_warns("It sums up hours that other sheets hold. (Sheet “First”)");
    }
    let next_week = "Date,Who,Hours\n2026-03-23,Ana,1\n2026-03-24,Ana,2";
    assert_eq!(outcome(workbook(&[MARCH, ("Next", next_week)])).rows.len(), 4);
    let stale = "Date,Who,Hours\n2026-03-16,Ana,2.5";
    assert_eq!(outcome(workbook(&[("Summary", stale), MARCH])).seconds(), [3600, 7200]);
    outcome(workbook(&[("First", stale), MARCH])).assert_warns("Check that it does not sum them up");
}

#[test]
fn a_chosen_mapping_follows_its_names_and_one_sheet_settles_the_dates_of_all() {
    let file = workbook(&[("Ana", "Qa,Qb,Qc\n03/04/2026,Ana,1"), ("Bo", "Qc,Qa,Qb\n2,13/04/2026,Bo")]);
    let mapping = [Column::Date, Column::Person, Column::DecimalHours].map(Some).to_vec();
    let read = read_with(file, &ReadOptions { mapping: Some(mapping), ..ReadOptions::default() }).unwrap();
    assert_eq!((read.seconds(), read.rows[0].date.to_string()), (vec![3600, 7200], "2026-04-03".to_owned()));
}

#[test]
fn a_bad_row_names_its_sheet_and_has_its_cells_under_the_header_that_is_shown() {
    let file = workbook(&[MARCH, ("April", "Notes,Hours,Who,Date\nCut,4x,Ana,2026-04-16")]);
    let mut bad = Vec::new();
    let layout = read(Cursor::new(file), &ReadOptions::default(), |item| {
        if let Item::Bad { problems, cells } = item {
            bad.push((problems[0].to_string(), cells.join(",")));
        }
        ControlFlow::Continue(())
    });
    assert_eq!(layout.unwrap().header.join(","), "Date,Who,Hours,Notes");
    assert!(bad[0].0.starts_with("Line 2, Hours") && bad[0].0.ends_with("(Sheet “April”)"));
    assert_eq!(bad[0].1, "2026-04-16,Ana,4x,Cut");
}
