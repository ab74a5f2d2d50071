//! The habits of sheets that people keep by hand.

use std::io::Cursor;
use std::ops::ControlFlow;

use super::{Item, Outcome, ReadOptions, fixture, outcome, read, rows};

fn timed(times: &[&str]) -> Outcome {
    let lines: String = times.iter().map(|times| format!("2026-04-17;Ann;{times}\n")).collect();
    outcome(format!("Date;Person;Start;End;Duration\n{lines}"))
}

#[test]
fn samples_of_each_habit_give_their_hours() {
    for (file, seconds) in [
        ("own-dotted-times.csv", &[1800][..]),
        ("own-date-once.csv", &[7200, 5400, 10_800, 14_400, 1800]),
        ("own-template-rows.csv", &[7200, 5400]),
        ("own-eastern-digits.csv", &[5400, 8100]),
        ("jira-worklogs.csv", &[5400, 2700]),
    ] {
        let read = outcome(fixture(file));
        assert_eq!((&read.seconds()[..], read.problems.len()), (seconds, 0), "{file}");
    }
}

#[test]
fn the_whole_sheet_settles_times_that_are_plain_numbers() {
    for (times, seconds) in [
        (&["08.37;09.07", "23.30;00.15", "22.00;24.00"][..], &[1800, 2700, 7200][..]),
        (&["8,15;9,45 Uhr"], &[5400]),
        (&["8.15;9", "9.3;10.5"], &[2700, 4800]),
        (&["8.5;9.75"], &[4500]),
        (&["0.375;0.5", "0.25;0.75"], &[10_800, 43_200]),
        (&["0.25;0.50"], &[]),
        (&["8.33;9.67", "10.17;11.50"], &[]),
    ] {
        assert_eq!(timed(times).seconds(), seconds, "{times:?}");
    }
    timed(&["8.50;9.25"]).assert_warns("8.50 is 8:50");
    timed(&["8.5;9.75"]).assert_warns("8.50 is 8:30");
    assert_eq!(rows("Who;Start;End\nAnn;17.04.2026 08.37;17.04.2026 09.07")[0].seconds, 1800);
}

#[test]
fn a_break_shows_that_lengths_are_hours_and_minutes() {
    let sheet = |pause: &str, hours: &str| {
        outcome(format!("Date;Person;Start;End;Break;Hours\n13.10.2026;Cy;08.00;16.30;{pause};{hours}"))
            .seconds()
    };
    for (pause, hours) in [("0.45", "7.45"), ("45", "7.45"), ("0:45", "7.45"), ("45", "7.75")] {
        assert_eq!(sheet(pause, hours), [27_900], "{pause} and {hours}");
    }
}

#[test]
fn an_afternoon_without_pm_gets_a_warning_and_a_night_shift_none() {
    timed(&["11:00;2:00"]).assert_warns("write 2:00 as 14:00");
    assert!(!timed(&["22:00;6:00"]).warnings.concat().contains("afternoon"));
}

#[test]
fn an_undated_row_that_sums_up_a_day_or_a_week_gets_a_warning() {
    let read = outcome(
        "Date,Person,Hours,Description\n2026-11-23,Jo,2,Cut\n,Jo,3,Mix\n,Jo,5,\n\
         2026-11-24,Jo,1,Cut\n,Jo,3,Mix\n,Jo,9,Week 48",
    );
    let sums = read.warnings.iter().filter(|warning| warning.contains("the sum of the rows above"));
    assert_eq!(sums.map(|warning| &warning[..6]).collect::<Vec<_>>(), ["Line 4", "Line 7"]);
}

#[test]
fn start_and_end_settle_the_unit_even_for_rows_that_do_not_add_up() {
    for (times, seconds) in [
        (["9:00;9:20;20", ";;10"], [1200, 600]),
        (["9:00;17:00;450", ";;15"], [27_000, 900]),
        (["9:00;9:10;623", ";;20"], [623, 20]),
        (["9:00;17:00;7.5", ";;2"], [27_000, 7200]),
        (["08.00;09.30;1.30", ";;0.45"], [5400, 2700]),
        (["08.00;09.30;1.50", ";;0.25"], [5400, 900]),
    ] {
        assert_eq!(timed(&times).seconds(), seconds, "{times:?}");
    }
    timed(&["9:00;9:20;20"]).assert_warns("read as minutes");
}

#[test]
fn a_date_is_filled_down_with_one_warning() {
    let read = outcome(fixture("own-date-once.csv"));
    let dates: Vec<String> = read.rows.iter().map(|row| row.date.format("%d").to_string()).collect();
    assert_eq!(dates, ["16", "16", "16", "17", "17"]);
    read.assert_warns("Line 3: The date above was used for 3 rows");
    let under_a_heading = rows("Date,Who,Hours\n2026-03-16,,\n,Ana,1\n2026-03-17,,\n,Ana,2");
    assert_eq!(under_a_heading[1].date.to_string(), "2026-03-17");
}

#[test]
fn a_date_is_not_filled_into_a_total_or_a_slip_or_from_a_bad_date() {
    for lines in [
        "2026-03-16,Ana,1,a\n,Ana,2,b\n,Ana,3,Total for Monday",
        "2026-03-16,Ana,1,a\n2026-03-16,Ana,2,b\n,Ana,3,c",
        "2026-03-16,Ana,1,a\n,Ana,2,b\n2026-02-30,Ana,9,c\n,Ana,3,d",
    ] {
        let read = outcome(format!("Date,Who,Hours,Notes\n{lines}"));
        assert_eq!(read.seconds(), [3600, 7200], "{lines}");
        assert!(read.problems.last().unwrap().contains("The date is missing"));
    }
}

#[test]
fn a_bad_row_keeps_the_date_that_it_was_given() {
    let mut bad = Vec::new();
    read(Cursor::new("Date,Who,Hours\n16.03.2026,Ana,1\n,Ana,1x"), &ReadOptions::default(), |item| {
        if let Item::Bad { cells, .. } = item {
            bad = cells;
        }
        ControlFlow::Continue(())
    })
    .unwrap();
    assert_eq!(bad, ["2026-03-16", "Ana", "1x"]);
}

#[test]
fn unused_rows_are_skipped_and_the_true_error_shows() {
    let unused = ",<name>,0:00,-\ndd/mm/yyyy,Select…,hh:mm,#N/A\n,,0,\n2026-03-21,,,\n1899-12-30,,0.00,\n"
        .to_owned()
        + &",Valitse,,Valitse\n".repeat(3)
        + "2026-03-22,Ana,,\n2026-03-23,Ana,,\n2026-03-24,Ana,,\n";
    let read =
        outcome(format!("Date,Who,Duration,Task\n2026-03-16,Ana,1:00,Cut\n{unused}2026-03-25,Ana,,Mix\n"));
    assert_eq!(read.seconds(), [3600]);
    assert_eq!(read.problems, ["Line 14, Duration: The duration is missing."]);
    read.assert_warns("Line 3: Left out 11 unused rows");
    assert!(outcome("Date,Who,Hours\n2026-03-16,(choose a name),2").problems[0].contains("placeholder"));
}

#[test]
fn other_digits_are_read_in_numbers_and_kept_in_text() {
    for (date, start, hours) in [
        ("١٦\u{200F}/٣\u{200F}/٢٠٢٦", "٢:٣٠ م", "١٫٥"),
        ("۲۰۲۶/۰۳/۱۶", "۱۴.۳۰", "۱:۳۰"),
        ("१६-०३-२०२६", "१४:३०", "१.५"),
        ("２０２６／３／１６", "１４：３０", "１．５"),
    ] {
        let row = rows(format!("Date;Start;Hours;Who;Notes\n{date};{start};{hours};فريق ٢;٣٫٥")).remove(0);
        assert_eq!(
            format!("{} {} {}", row.date, row.start.unwrap(), row.seconds),
            "2026-03-16 14:30:00 5400"
        );
        assert_eq!((row.person.as_deref(), row.description.as_deref()), (Some("فريق ٢"), Some("٣٫٥")));
    }
    assert!(outcome("Date;Who;Seconds\n2026-03-14;Ana;٥٬٤٠٠").rows.is_empty());
}

#[test]
fn values_tell_what_unknown_names_hold() {
    for line in [
        "2026-03-16;9:00;10:30;90;Ana Lima",
        "2026-03-16;1:30;9:00;10:30;Ana Lima",
        "Ana Lima;2026-03-16 09:00;2026-03-16 10:30;cut;x",
        "2026-03-16;Ana Lima;1,5;cut;x",
    ] {
        let row = rows(format!("Qa;Qb;Qc;Qd;Qe\n{line}")).remove(0);
        assert_eq!((row.seconds, row.person.as_deref()), (5400, Some("Ana Lima")), "{line}");
    }
}

#[test]
fn a_time_zone_column_is_named_as_ignored() {
    for name in ["Time zone", "User timezone", "Zeitzone", "TZ"] {
        outcome(format!("Date,Who,Hours,{name}\n2026-03-16,Ana,1,Asia/Dubai"))
            .assert_warns(&format!("“{name}” was ignored"));
    }
}
