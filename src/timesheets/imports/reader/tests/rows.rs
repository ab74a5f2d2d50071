//! How the values in one row may be spelled.

use super::{Outcome, Row, outcome};

/// Reads one Clockify row: a plain one with these cells changed or added.
fn row_with(changes: &[(&str, &str)]) -> Outcome {
    let mut cells = vec![("User", "Ana"), ("Start Date", "2026-03-14"), ("Duration (h)", "1:00:00")];
    cells.retain(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    let (names, values): (Vec<&str>, Vec<&str>) = cells.iter().chain(changes).copied().unzip();
    outcome(format!("{}\n{}", names.join("\t"), values.join("\t")))
}

#[track_caller]
fn taken(changes: &[(&str, &str)]) -> Row {
    let mut read = row_with(changes);
    read.rows.pop().unwrap_or_else(|| panic!("{:?}", read.problems))
}

#[track_caller]
fn assert_refused(column: &str, value: &str, words: &str) {
    let read = row_with(&[(column, value)]);
    assert!(read.rows.is_empty() && read.problems[0].contains(words), "{value}: {read:?}");
}

#[test]
fn every_spelling_of_a_date_gives_the_same_day() {
    let spellings = "2026/3/14|14.03.2026|3/14/26|14-03-26|14-Mar-26|March 14th, 2026|Sat, 14 Mar 2026|\
        14. März 2026|14 de marzo de 2026|20260314|46095|2026-03-14 00:00:00|2026-03-14T23:30:00-05:00|\
        3/14/2026 12:00:00 AM|２０２６-０３-１４|2026年3月14日";
    for text in spellings.split('|') {
        assert_eq!(taken(&[("Start Date", text)]).date.to_string(), "2026-03-14", "{text}");
    }
}

#[test]
fn an_impossible_or_partial_date_is_refused() {
    for text in ["2026-02-29", "31/04/2026", "13/13/2026", "2026-14-03", "31 Jun 2026"] {
        assert_refused("Start Date", text, "not a real date");
    }
    for text in ["14 Mar", "14/03/202", "0026-03-14", "1 jui 2026", "########"] {
        assert_refused("Start Date", text, "is not a date");
    }
    assert_refused("Start Date", "1969-12-31", "1970 to 2100");
    assert_refused("Start Date", "2101-01-01", "1970 to 2100");
}

#[test]
fn times_are_read_in_12_or_24_hours() {
    for (texts, time) in [
        ("14:30|2:30 PM|2:30\u{202F}pm|2:30 p. m.|14h30|14.30.00|14:30:00.000|0.604166667", "14:30:00"),
        ("12:00 AM|24:00|0:00", "00:00:00"),
        ("12 PM", "12:00:00"),
    ] {
        for text in texts.split('|') {
            assert_eq!(taken(&[("Start Time", text)]).start.unwrap().to_string(), time, "{text}");
        }
    }
    for text in ["25:00", "13:00 AM", "9:60", "8.61", "9", "noon"] {
        assert_refused("Start Time", text, "not a time");
    }
}

#[test]
fn every_spelling_of_a_duration_gives_its_seconds() {
    for (texts, seconds) in [
        ("1:30:00|01:30|1.5|1,50|1.5 h|1:30 h|1h 30m|1h30|90 min|90:00 min|PT1H30M|1:30:00 AM", 5400),
        ("26:00:00|1 day, 2:00:00|1/1/1900 2:00:00 AM", 93_600),
        ("999:00:00", 3_596_400),
        ("0|0:00|12:00:00 AM", 0),
    ] {
        for text in texts.split('|') {
            assert_eq!(taken(&[("Duration (h)", text)]).seconds, seconds, "{text}");
        }
    }
}

#[test]
fn a_doubtful_duration_is_refused() {
    for text in ["NaN", "inf", "1:75", "1:3", "1:30:00:00", "18:25.0", "1 day", "1h 2h", "1.234,5"] {
        assert_refused("Duration (h)", text, "not a duration");
    }
    assert_refused("Duration (h)", "-1:00:00", "negative");
    assert_refused("Duration (h)", "999:00:01", "999 hours");
    assert_refused("Duration (h)", "0.0625", "could be hours");
    assert_refused("Duration (h)", "90", "could be hours");
    assert_refused("Duration (h)", "", "missing");
}

#[test]
fn the_times_settle_a_duration_that_has_several_readings() {
    for (text, end_date, end, seconds) in [
        ("0.0625", "2026-03-14", "9:30", 5400),
        ("0.25", "2026-03-14", "14:00", 21_600),
        ("0.25", "2026-03-14", "8:15", 900),
        ("5400", "2026-03-14", "9:30", 5400),
        ("0:30", "2026-03-14", "8:00", 1800),
        ("1.5", "2026-03-14", "8:00", 5400),
        ("18:25", "2026-03-14", "8:18:25", 1105),
        ("2:00:00 AM", "2026-03-15", "10:00", 93_600),
    ] {
        let cells =
            [("Duration (h)", text), ("Start Time", "8:00"), ("End Date", end_date), ("End Time", end)];
        assert_eq!(taken(&cells).seconds, seconds, "{text}");
    }
}

#[test]
fn decimal_hours_count_only_where_there_is_no_clock_duration() {
    assert_eq!(taken(&[("Duration (h)", "0:42:11"), ("Duration (decimal)", "0.70")]).seconds, 2531);
    assert_eq!(taken(&[("Duration (h)", ""), ("Duration (decimal)", "0,70")]).seconds, 2520);
}

#[test]
fn a_duration_that_is_long_or_disagrees_with_its_row_is_taken_with_a_warning() {
    assert_eq!(
        row_with(&[("Start Time", "8:00"), ("End Time", "10:00")]).warnings,
        ["Line 2, Duration (h): The duration of 1:00:00 was used, but the start and end give 2:00:00."]
    );
    assert_eq!(row_with(&[("Duration (decimal)", "2.00")]).warnings.len(), 1);
    assert_eq!(row_with(&[("Duration (h)", "17:00:00")]).warnings.len(), 1);
    assert!(row_with(&[("Start Time", "23:30"), ("End Time", "0:30")]).warnings.is_empty());
}

#[test]
fn text_is_taken_up_to_its_limit() {
    for (column, limit) in [
        ("User", 200),
        ("Client", 200),
        ("Project", 200),
        ("Task", 200),
        ("Tags", 500),
        ("Description", 5000),
    ] {
        taken(&[(column, &"é".repeat(limit))]);
        assert_refused(column, &format!("{}x", "é".repeat(limit)), &format!("the limit is {limit}"));
    }
    assert_refused("Email", &format!("{}@b.c", "a".repeat(251)), "the limit is 254");
    assert_refused("Description", "Call\0", "NUL");
}

#[test]
fn a_row_needs_a_name_or_an_address() {
    let row = taken(&[("User", " "), ("Email", " Ana@Example.COM ")]);
    assert_eq!((row.person, row.email.as_deref()), (None, Some("ana@example.com")));
    assert_refused("User", "", "neither a name nor");
    assert_refused("Email", "Ana", "not an e-mail address");
}

#[test]
fn a_row_with_an_extra_cell_or_an_unknown_billable_word_is_refused() {
    assert_refused("Duration (h)", "1\t5", "wrong columns");
    assert_refused("Billable", "maybe", "neither Yes nor No");
}
