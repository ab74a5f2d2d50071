//! Any sequence of overlapping uploads, corrections, matches and deletions leaves each worked hour stored
//! once. A model says what should be here, and is compared with the entries after every step.

use std::collections::{BTreeMap, BTreeSet};

use super::{add_line, batch_of};
use crate::support::{Client, Dice, TestApp, effort};

/// Each worker has two pieces of work a day. A piece's number is in its task, which is no clue to a likeness.
const PIECES: usize = 18;
/// The names and addresses that files have for each worker.
const SPELLINGS: [&[&str]; 3] = [
    &["Ana Lima,ana@old.example", "Ana Lima,ana@new.example"],
    &["Robert Tables,robert@example.com", "Bobby T,bobby@private.example", "Bobby,"],
    &["C. Doe,cy@private.example"],
];

struct Stored {
    minutes: usize,
    /// The lengths in which files have brought it.
    known: BTreeSet<usize>,
    batches: BTreeSet<String>,
    /// The batch that overwrote it, until it is corrected.
    replaced_by: Option<String>,
}

struct World<'a> {
    app: &'a TestApp,
    adi: Client<'a>,
    dice: Dice,
    /// The lines that each worker can be matched to.
    lines: [Vec<String>; 3],
    matched: BTreeSet<&'static str>,
    stored: BTreeMap<usize, Stored>,
    batches: Vec<String>,
}

impl World<'_> {
    async fn upload(&mut self) -> String {
        let mut file = "User,Email,Project,Task,Description,Start date,Start time,Duration".to_owned();
        let replaces = self.dice.percent(60);
        let mut fields = format!("other_copies={}", if replaces { "replace" } else { "skip" });
        let mut rows = Vec::new();
        let mut people = 0;
        for (worker, spellings) in SPELLINGS.iter().enumerate() {
            let spelling = *self.dice.pick(spellings);
            let pieces: Vec<usize> = (worker..PIECES).step_by(3).filter(|_| self.dice.percent(40)).collect();
            if pieces.is_empty() {
                continue;
            }
            // Mostly it is left to what was remembered.
            if self.matched.insert(spelling) || self.dice.percent(25) {
                fields += &format!("&person_{people}={}", self.dice.pick(&self.lines[worker]));
            }
            people += 1;
            for piece in pieces {
                let minutes = *self.dice.pick(&[30, 30, 40, 50]);
                let when = format!("2020-01-{},{}", 13 + piece / 6, ["09:00", "14:00"][piece / 3 % 2]);
                file += &format!("\n{spelling},Roof,{piece},Job {piece},{when},0:{minutes}:00");
                rows.push((piece, minutes));
            }
        }
        if rows.is_empty() {
            return "nothing".to_owned();
        }
        let step = format!("upload with {fields}\n{file}");
        let batch = batch_of(&self.adi.confirm(&self.adi.preview("studio", file).await, &fields).await.ok());
        self.expect_import(batch, rows, replaces);
        step
    }

    fn expect_import(&mut self, batch: String, mut rows: Vec<(usize, usize)>, replaces: bool) {
        let is_known = |stored: &BTreeMap<usize, Stored>, (piece, minutes): &(usize, usize)| {
            stored.get(piece).is_some_and(|entry| {
                let is_disowned = entry.replaced_by.as_ref().is_some_and(|by| !self.batches.contains(by));
                if is_disowned { entry.minutes == *minutes } else { entry.known.contains(minutes) }
            })
        };
        rows.retain(|row| replaces || is_known(&self.stored, row) || !self.stored.contains_key(&row.0));
        if rows.iter().all(|row| is_known(&self.stored, row)) {
            return;
        }
        for (piece, minutes) in rows {
            let is_copy = self.stored.contains_key(&piece) && !is_known(&self.stored, &(piece, minutes));
            let new = Stored { minutes, known: BTreeSet::new(), batches: BTreeSet::new(), replaced_by: None };
            let entry = self.stored.entry(piece).or_insert(new);
            entry.known.insert(minutes);
            if is_copy {
                entry.minutes = minutes;
                entry.replaced_by = Some(batch.clone());
            }
            entry.batches.insert(batch.clone());
        }
        self.batches.push(batch);
    }

    async fn correct_or_delete_entry(&mut self) -> String {
        let piece = self.dice.below(PIECES);
        let Some(entry) = self.stored.get_mut(&piece) else { return "nothing".to_owned() };
        entry.replaced_by = None;
        let found = format!("select id, date from entries where task = '{piece}'");
        let found = self.app.sql(&found).await;
        let (id, date) = found.split_once('|').unwrap();
        let (action, change) = match self.dice.below(6) {
            0 | 1 => ("bulk_update", format!("date=2020-{:02}-{:02}", 2 + self.dice.below(3), piece + 1)),
            2 => ("bulk_update", format!("project=Roof {}", self.dice.below(3))),
            3 => ("bulk_update", "member_id={priya_line}".to_owned()),
            4 => {
                entry.minutes = 7;
                (
                    "update",
                    format!("date={date}&start=20:00&end=&duration=0:07&task={piece}&description=Fixed"),
                )
            }
            _ => {
                self.stored.remove(&piece);
                ("delete", String::new())
            }
        };
        self.adi.post(&format!("/api/entries/{action}"), &format!("id={id}&{change}")).await.ok();
        format!("{action} {piece}: {change}")
    }

    async fn delete_batch(&mut self) -> String {
        if self.batches.is_empty() {
            return "nothing".to_owned();
        }
        let batch = self.batches.remove(self.dice.below(self.batches.len()));
        self.stored.values_mut().for_each(|entry| _ = entry.batches.remove(&batch));
        let lost: Vec<usize> = self
            .stored
            .values()
            .filter(|entry| entry.batches.is_empty())
            .map(|entry| entry.minutes)
            .collect();
        self.stored.retain(|_, entry| !entry.batches.is_empty());
        // It is refused unless this is the loss that its dialog tells of.
        let loss = format!("{}:{}", lost.len(), 60 * lost.iter().sum::<usize>());
        self.adi.post("/api/imports/delete", &format!("id={batch}&_loss={loss}")).await.ok();
        format!("delete {batch}")
    }
}

#[tokio::test]
async fn any_sequence_of_overlapping_files_and_changes_stores_each_hour_once() {
    let seed = effort::seed();
    for round in 0..effort::rounds(1, 12) {
        let app = TestApp::start().await;
        let lines = [
            vec![add_line(&app, "Ana Lima", "ana@old.example").await],
            vec![add_line(&app, "Robert Tables", "robert@example.com").await],
            vec![
                add_line(&app, "Cy One", "one@example.com").await,
                add_line(&app, "Cy Two", "two@example.com").await,
            ],
        ];
        let mut world = World {
            app: &app,
            adi: app.sign_in("adi").await,
            dice: Dice::new(seed, round),
            lines,
            matched: BTreeSet::new(),
            stored: BTreeMap::new(),
            batches: Vec::new(),
        };
        for number in 0..effort::rounds(80, 200) {
            let step = match world.dice.below(10) {
                0..4 => world.upload().await,
                4..8 => world.correct_or_delete_entry().await,
                _ => world.delete_batch().await,
            };
            println!("round {round}, step {number}: {step}");
            let stored =
                "select task, seconds / 60 from entries where date < '2021-01-01' order by task::integer";
            let expected = world.stored.iter().map(|(piece, entry)| format!("{piece}|{}", entry.minutes));
            assert_eq!(app.sql(stored).await, expected.collect::<Vec<_>>().join("\n"));
        }
    }
}
