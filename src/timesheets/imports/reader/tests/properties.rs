use chrono::{Days, NaiveDate, NaiveTime};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{DateOrder, fixture, read_in_order};

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_entry_reads_back_equal_in_any_spelling(
        (days, start, seconds) in (0..36_000_u64, 0..86_400_u32, 0..=3_596_400_i32),
        description in "[a-zé][a-zé醇 ,;\t\n\"]{0,20}[a-z\"]",
        delimiter in select(&[",", ";", "\t"]),
        line_end in select(&["\n", "\r\n", "\r"]),
        date_format in select(&["%F", "%d/%m/%Y", "%-d.%-m.%y", "%B %-d %Y", "%d-%b-%y"]),
        encoding in 0..4,
        spelling in 0..3,
        time_format in select(&["%T", "%-I:%M:%S %p"]),
    ) {
        let date = NaiveDate::default().checked_add_days(Days::new(days)).unwrap();
        let start = NaiveTime::from_num_seconds_from_midnight_opt(start, 0).unwrap();
        let cells = [
            "Ana".to_owned(),
            format!("\"{}\"", description.replace('"', "\"\"")),
            date.format(date_format).to_string(),
            start.format(time_format).to_string(),
            match spelling {
                0 => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
                1 => format!("{}h {}m {}s", seconds / 3600, seconds / 60 % 60, seconds % 60),
                _ => format!("\"{:.6} h\"", f64::from(seconds) / 3600.0).replace('.', ","),
            },
        ];
        let header = ["User", "Description", "Start date", "Start time", "Duration"].join(delimiter);
        let file = format!("{header}\n{}\n", cells.join(delimiter)).replace('\n', line_end);
        let file: Vec<u8> = match encoding {
            0 => file.into(),
            1 => format!("\u{FEFF}{file}").into(),
            2 => format!("\u{FEFF}{file}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => format!("\u{FEFF}{file}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        let row = read_in_order(file, Some(DateOrder::DayFirst)).unwrap().rows.remove(0);
        prop_assert_eq!(
            (row.date, row.start, row.seconds, row.description),
            (date, Some(start), seconds, Some(description))
        );
    }

    #[test]
    fn damaged_bytes_never_panic(noise: Vec<u8>, edits: Vec<(Index, u8)>) {
        let mut file = fixture("basic-clockify.csv");
        for (place, byte) in edits.into_iter().take(8) {
            *place.get_mut(&mut file) = byte;
        }
        _ = read_in_order(file, None);
        _ = read_in_order(noise, None);
    }

    #[test]
    fn odd_values_never_panic(cell in "[0-9:./, eé年tzhmap+-]{0,24}") {
        _ = read_in_order(format!("User;Start date;Start time;Duration\nAna;{cell};{cell};{cell}"), None);
    }
}
