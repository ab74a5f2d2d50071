//! xlsx and ods.

use std::io::{Cursor, Read, Write};

use chrono::{Days, NaiveDate, NaiveTime};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use rust_xlsxwriter::{Format, Workbook};
use zip::write::SimpleFileOptions;

use super::{ReadError, fixture, outcome, read_in_order, refusal, rows};
use crate::files::table::TableError;

fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, SimpleFileOptions::default()).unwrap();
    zip.write_all(content.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

/// The sample sheet, with each of its parts put through `edit`.
fn edited(edit: impl Fn(String) -> Vec<u8>) -> Vec<u8> {
    let mut source = zip::ZipArchive::new(Cursor::new(fixture("own-sheet.xlsx"))).unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/worksheets/sheet1.xml"]
    {
        let mut text = String::new();
        source.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        zip.start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        zip.write_all(&edit(text)).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn replaced(old: &str, new: &str) -> Vec<u8> {
    edited(|text| text.replace(old, new).into())
}

fn ods(sheets: &[&str]) -> Vec<u8> {
    let header =
        ["Date", "Name", "Hours"].map(|name| format!("<t:table-cell><p>{name}</p></t:table-cell>")).concat();
    let tables = sheets.iter().zip(1..).map(|(rows, n)| {
        format!(r#"<t:table t:name="S{n}"><t:table-row>{header}</t:table-row>{rows}</t:table>"#)
    });
    zipped("content.xml", &format!("<o:spreadsheet>{}</o:spreadsheet>", tables.collect::<String>()))
}

fn ods_rows(times: u64) -> String {
    format!(
        r#"<t:table-row t:number-rows-repeated="{times}"><t:table-cell o:date-value="2026-03-04"><p>3/4/26</p>
        </t:table-cell><t:table-cell><o:annotation><p>Note</p></o:annotation><p>Ana<s/>B</p></t:table-cell>
        <t:table-cell o:time-value="PT26H29M59.999S"><p>02:30</p></t:table-cell>
        <t:table-cell t:number-columns-repeated="99999999999"/></t:table-row>
        <t:table-row t:number-rows-repeated="99999999999"><t:table-cell/></t:table-row>"#
    )
}

#[test]
fn an_ods_gives_its_typed_values_and_repeated_rows() {
    let read = rows(ods(&[&ods_rows(2)]));
    let row = &read[1];
    assert_eq!((read.len(), row.line, row.seconds, row.person.as_deref()), (2, 3, 95_400, Some("Ana B")));
    assert_eq!(row.date.to_string(), "2026-03-04");
    assert!(matches!(refusal(ods(&[&ods_rows(1 << 40)])), ReadError::Table(TableError::TooManyRows)));
}

#[test]
fn an_ods_gives_every_sheet_with_entries_and_names_the_others() {
    let read = outcome(ods(&["", &ods_rows(1), &ods_rows(2).replace("03-04", "04-04")]));
    assert_eq!(read.rows.len(), 3);
    assert!(read.warnings[0].contains("2 sheets hold entries: “S2”, “S3”"));
    assert!(read.warnings[1].contains("“S1” was left out"));
}

#[test]
fn dates_count_from_1904_where_the_workbook_says_so() {
    for style in [r#"s="1""#, ""] {
        let file = edited(|text| {
            text.replace("<workbookPr ", r#"<workbookPr date1904="1" "#).replace(r#"s="1""#, style).into()
        });
        assert_eq!(rows(file)[0].date.to_string(), "2030-03-04");
    }
}

#[test]
fn a_formula_needs_its_result() {
    let cell = r#"t="n"><v>0.15625</v>"#;
    assert_eq!(rows(replaced(cell, "><f>A1</f><v>1.0624999999999</v>"))[0].seconds, 91_800);
    for bad in ["><f>A1</f><v/>", "><f>A1</f><v>0</v>", r#"t="e"><v>#REF!</v>"#] {
        assert!(outcome(replaced(cell, bad)).problems[0].starts_with("Line 4, Hours: The cell holds #"));
    }
}

#[test]
fn what_is_no_sound_workbook_is_told_what_it_is() {
    for (file, words) in [
        (zipped("word/document.xml", ""), "Word"),
        (zipped("hours.csv", ""), "zip archive"),
        (b"\xD0\xCF\x11\xE0".to_vec(), ".xls"),
        (b"\n<HTML>".to_vec(), "web page"),
        (fixture("own-sheet.xlsx")[..3000].to_vec(), "damaged"),
        (replaced("</worksheet>", ""), "damaged"),
        (replaced("Timesheet", &"x".repeat(2 << 20)), "1 MB"),
    ] {
        assert!(refusal(file).to_string().contains(words), "{words}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 96,
        ..ProptestConfig::default()
    })]

    #[test]
    fn vantages_xlsx_reads_back_equal(
        (days, start, seconds) in (0..36_000_u32, 0..86_400_u32, 0..=3_596_400_i32),
        text in "-|#N/A|_x000D_|['=+@\t\r ]{0,2}[a-zé<&\n\r\"]{0,9}[a-z]",
    ) {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        let header = ["Date", "Start", "Duration", "Hours", "Person", "Email", "Description"];
        sheet.write_row(0, 0, header).unwrap();
        for (column, number, format) in [
            (0, f64::from(days + 25_569), "yyyy-mm-dd"),
            (1, f64::from(start) / 86_400.0, "hh:mm:ss"),
            (2, f64::from(seconds) / 86_400.0, "[h]:mm:ss"),
            (3, f64::from(seconds) / 3600.0, "0.00"),
        ] {
            sheet.write_number_with_format(1, column, number, &Format::new().set_num_format(format)).unwrap();
        }
        sheet.write_string(1, 4, "Ana").unwrap().write_string(1, 6, &text).unwrap();
        let row = rows(workbook.save_to_buffer().unwrap()).remove(0);
        let date = NaiveDate::default() + Days::new(days.into());
        let start = NaiveTime::from_num_seconds_from_midnight_opt(start, 0);
        prop_assert_eq!(
            (row.date, row.start, row.seconds, row.description),
            (date, start, seconds, Some(text))
        );
    }

    #[test]
    fn damaged_workbooks_never_panic(place: Index, byte: u8, piece in "[0-9A-Ze<>/\"&-]{0,24}") {
        let mut file = fixture("own-sheet.xlsx");
        *place.get_mut(&mut file) = byte;
        _ = read_in_order(file, None);
        for old in ["46084", "A4", "[hh]", "</c>"] {
            _ = read_in_order(replaced(old, &piece), None);
        }
        let mut sheet = ods_rows(2);
        sheet.insert_str(place.index(sheet.len()), &piece);
        _ = read_in_order(ods(&[&sheet]), None);
    }
}
