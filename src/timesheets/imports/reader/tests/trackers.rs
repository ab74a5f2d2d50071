//! Redmine, Kimai, Jira and Tempo.

use std::io::Cursor;

use super::super::{describe, translations};
use super::{Row, outcome, rows};

/// Every field that these formats fill, after checking that the file needs no mapping.
#[track_caller]
fn read_as(format: &str, file: &str) -> Vec<String> {
    assert_eq!(describe(Cursor::new(file)).unwrap().format.as_deref(), Some(format), "{file}");
    let shown = |row: Row| {
        let texts = [row.person, row.client, row.project, row.task, row.description, row.tags];
        format!("{} {} {}", row.date, row.seconds, texts.map(Option::unwrap_or_default).join("/"))
    };
    rows(file).into_iter().map(shown).collect()
}

fn word(language: &[(&str, &'static str)], wanted: &str) -> &'static str {
    language.iter().find(|(heading, _)| *heading == wanted).map_or("", |(_, word)| word)
}

#[test]
fn redmine_is_read_in_each_language() {
    for language in translations::rows(translations::REDMINE) {
        let header = ["project", "date", "person", "task", "tags", "description", "hours"]
            .map(|key| word(&language, key));
        let file = format!("{}\nFilm;16.03.2026;Ana;Design;Bug #1: Cut;Call;1,50", header.join(";"));
        assert_eq!(
            read_as("Redmine", &file),
            ["2026-03-16 5400 Ana//Film/Design/Call/Bug #1: Cut"],
            "{file}"
        );
    }
}

#[test]
fn redmines_dates_are_read_and_its_author_is_not_the_worker() {
    for date in ["16. maaliskuuta 2026", "2026.03.16.", "16.03.2026.", "16 марта 2026", "16 maart 2026"]
    {
        let file = format!(
            "Date;Created;Author;User;Activity;Issue;Hours\n{date};2026-04-01 09:00;Bo;Ana;Design;;1.50"
        );
        assert_eq!(read_as("Redmine", &file), ["2026-03-16 5400 Ana///Design//"]);
    }
    let finnish = "Päivä;Käyttäjä;Historia;Tapahtuma;Tapahtuma;Tuntia\n2026-03-16;Ana;Design;#1;Bug;1,50";
    assert_eq!(read_as("Redmine", finnish), ["2026-03-16 5400 Ana///Design//#1"]);
    let romanian = "Proiect.Dată.Utilizator.Activitate.Tichet.Comentariu.Ore\nFilm.16-03-2026.Ana.Design..\"Gata.\".1,50";
    assert_eq!(read_as("Redmine", romanian), ["2026-03-16 5400 Ana//Film/Design/Gata./"]);
    // October in Croatian, and November in Czech.
    assert!(outcome("Date,Who,Hours\n16 listopad 2026,Ana,1").rows.is_empty());
}

#[test]
fn kimai_is_read_in_each_language() {
    for language in translations::rows(translations::KIMAI) {
        let header = [
            "date",
            "start",
            "end",
            "duration",
            "person",
            "client",
            "project",
            "task",
            "description",
            "billable",
        ]
        .map(|key| word(&language, key));
        for duration in ["1.5", "1:30", "5400"] {
            let yes = word(&language, "yes");
            let file = format!(
                "{}\n2026-03-16,09:00,10:30,{duration},Ana,Acme,Film,Design,Call,{yes}",
                header.join(",")
            );
            assert_eq!(read_as("Kimai", &file), ["2026-03-16 5400 Ana/Acme/Film/Design/Call/"], "{file}");
        }
    }
}

#[test]
fn jiras_and_tempos_worklogs_are_read() {
    let tempo = "Issue Key,Issue summary,Hours,Work date,Username,Full name,\
                 Project Name,Work Description,Billed Hours\n\
                 F-1,Cut,1.5,2026-03-16 00:00,ana,Ana,Film,Call,9";
    assert_eq!(read_as("Tempo", tempo), ["2026-03-16 5400 Ana//Film/F-1/Call/"]);
    let list =
        "issueKey,author,started,timeSpent,timeSpentSeconds\nF-1,Ana,2026-03-16T09:00:00.000+0100,1d,27000";
    assert_eq!(read_as("Jira", list), ["2026-03-16 27000 Ana///F-1//"]);
    let issues = "Summary,Issue key,Project name,Log Work,Log Work,Time Spent\n\
                  Cut,F-1,Film,a; b;16/Mar/26 9:00 AM;ana;5400,;17/Mar/26 2:00 PM;bo;900,6300\n\
                  Mix,F-2,Film,,,";
    assert_eq!(
        read_as("Jira", issues),
        ["2026-03-16 5400 ana//Film/F-1/a; b/", "2026-03-17 900 bo//Film/F-1/Cut/"]
    );
    assert!(
        outcome("Issue key,Log Work\nF-1,nonsense").problems.concat().contains("“nonsense” is not a date")
    );
}

#[test]
fn a_day_in_jira_is_a_working_day() {
    let read = outcome(
        "Issue,Author,Started,Time spent\nF-1,Ana,16/Mar/26 9:00 AM,1d 2h\nF-1,Ana,17/Mar/26 9:00 AM,1w",
    );
    assert_eq!(read.seconds(), [36_000, 144_000]);
    read.assert_warns("Line 2, Time spent: A day was taken as 8 hours");
}
