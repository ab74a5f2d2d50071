//! Imports an upload in one transaction, so that a closed tab or a killed server leaves all of it or none.

use std::collections::{BTreeMap, HashSet};

use uuid::Uuid;

use super::{
    decisions::{Decisions, REPLACED_AT_ONCE, Sender},
    model::{Outcome, Summary},
    placing::Placed,
    plan::Plan,
    roster::Placement,
    store::{self, MyUpload},
};
use crate::{
    access::Acting,
    db::{Db, Mode},
    error::Result,
    input::Fields,
    timesheets::{
        entries::{Edit, guard_entry_ids, lock_entries},
        imports::store as batches,
        project_hours::links::{self, Links},
        teams::{self, model::MemberDraft},
    },
};

const ROWS_AT_ONCE: usize = 10_000;

/// An import with every question answered.
pub struct Import {
    upload: MyUpload,
    summary: Summary,
    plan: Plan,
    decisions: Decisions,
    choices: Fields,
    /// The id of the project that each name is linked to, by the name's key.
    projects: serde_json::Value,
}

impl Import {
    pub async fn prepare(
        tx: &mut Acting,
        upload: MyUpload,
        summary: Summary,
        choices: &Fields,
        sender: Sender,
    ) -> Result<Self> {
        batches::lock_imports(tx).await?;
        let plan = Plan::make(tx, &upload, &summary, choices).await?;
        let is_script = matches!(sender, Sender::Script);
        let mut decisions = Decisions::make(tx, &plan, &summary, choices, sender).await?;
        if is_script {
            decisions.warnings.extend(plan.repeats_logged_time(tx, &upload, &summary).await?);
        }
        let names = links::names_in_upload(tx, upload.id).await?;
        let links = Links::propose(tx, names).await?.decide(tx, choices, true).await?;
        let projects = links.iter().map(|(name, project)| (name.key(), project.to_string())).collect();
        Ok(Self { upload, summary, plan, decisions, choices: choices.clone(), projects })
    }

    pub fn warnings(&self) -> Vec<String> {
        self.decisions.warnings.clone()
    }

    /// A failure is also left for the page, with the choices, since the request may be over by then.
    pub async fn run(self, tx: Acting, db: Db) -> Result<Outcome> {
        let user = tx.user.clone();
        let report = async |done: usize, failure: Option<String>| {
            let mut tx = Acting::begin(&db, user.clone(), Mode::ReadWrite).await?;
            let to_do = self.decisions.additions.len();
            store::save_progress(&mut tx, &self.upload, done, to_do, failure, &self.choices).await?;
            tx.commit_note().await
        };
        let (progress, mut watched) = tokio::sync::watch::channel(0);
        let reporting = async {
            while watched.changed().await.is_ok() {
                let done = *watched.borrow_and_update();
                // Progress is a courtesy, and no reason to fail an import.
                _ = report(done, None).await;
            }
        };
        let (outcome, ()) = tokio::join!(self.write(tx, progress), reporting);
        if let Err(error) = &outcome {
            _ = report(0, Some(error.to_string())).await;
        }
        outcome
    }

    async fn write(&self, mut tx: Acting, progress: tokio::sync::watch::Sender<usize>) -> Result<Outcome> {
        let Self { upload, summary, plan, decisions: Decisions { additions, replacements, .. }, .. } = self;
        progress.send_replace(0);
        let seconds_by_person = store::seconds_by_person(&mut tx, upload, additions).await?;
        let newcomers = self.newcomers(&seconds_by_person);
        let duplicates = plan.duplicates().count();
        let outcome = Outcome {
            added: additions.len() as i32,
            seconds: seconds_by_person.iter().map(|(_, seconds)| seconds).sum(),
            new_people: newcomers.len(),
            duplicates,
            replaced: replacements.len(),
            skipped: (summary.rows as usize)
                .saturating_sub(additions.len() + duplicates + replacements.len()),
            left_out: summary.bad_rows,
        };

        // A file that changes nothing makes no batch.
        if !additions.is_empty() || !replacements.is_empty() {
            teams::add_members(&mut tx, &plan.team, &newcomers).await?;
            let batch = batches::create(&mut tx, &plan.team, upload, &summary.format, &outcome).await?;
            let members = plan.members();
            if duplicates > 0 || !replacements.is_empty() {
                let replacing: Vec<i32> = replacements.values().copied().collect();
                store::record_sources(&mut tx, upload, &summary.people, &members, &replacing).await?;
            }
            for numbers in additions.chunks(ROWS_AT_ONCE) {
                batches::add_entries(&mut tx, &batch, &members, numbers, &self.projects).await?;
                progress.send_modify(|done| *done += numbers.len());
            }
        }
        for ids in replacements.keys().copied().collect::<Vec<_>>().chunks(REPLACED_AT_ONCE) {
            let entries = guard_entry_ids::<Edit>(&mut tx, ids).await?;
            lock_entries(&mut tx, &entries).await?;
            batches::replace_entries(&mut tx, upload, &entries, replacements).await?;
        }
        store::remember_matches(&mut tx, &plan.team, &self.chosen_lines()).await?;
        store::finish(&mut tx, upload, &outcome).await?;
        tx.commit().await?;
        Ok(outcome)
    }

    /// The people whom the form placed, by key, each with their line unless they were called new.
    fn chosen_lines(&self) -> Vec<(&str, Option<Uuid>)> {
        let people = self.summary.people.iter().zip(&self.plan.people);
        people
            .filter_map(|(person, placed)| match placed.chosen? {
                Placement::Known(id) => Some((person.key.as_str(), Some(id))),
                _ => Some((person.key.as_str(), None)),
            })
            .collect()
    }

    /// Only those who get hours, so that a file of duplicates adds nobody.
    fn newcomers(&self, seconds_by_person: &[(i32, i64)]) -> Vec<(Uuid, MemberDraft)> {
        let placement = |person: i32| self.plan.people.get(person as usize - 1).map(Placed::placement);
        let needed: HashSet<Uuid> =
            seconds_by_person.iter().filter_map(|(person, _)| placement(*person)?.member_id()).collect();
        let mut newcomers: BTreeMap<Uuid, MemberDraft> = BTreeMap::new();
        for (placed, person) in self.plan.people.iter().zip(&self.summary.people) {
            if let Placement::New(id) | Placement::NewAddress(id) = placed.placement()
                && needed.contains(&id)
            {
                // Rows with and without an address may be about the same newcomer.
                let draft = newcomers.entry(id).or_insert(MemberDraft {
                    name: person.name.clone(),
                    email: None,
                    user_id: None,
                });
                draft.email = draft.email.take().or(person.email().map(str::to_owned));
            }
        }
        newcomers.into_iter().collect()
    }
}
