//! Imports an upload in one transaction, so that a closed tab or a killed server leaves all of it or none.

use std::collections::{BTreeMap, HashMap, HashSet};

use uuid::Uuid;

use super::{
    model::{DECISION, Decision, LEAVE_OUT, Match, OTHER_COPIES, Outcome, SHOWN_ENTRY, Summary, TEAM_MEMBER},
    plan::{Plan, can_replace, shown_entry},
    roster::Placement,
    store::{self, MyUpload},
};
use crate::{
    access::Acting,
    db::{Db, Mode},
    error::{AppError, FieldError, Result},
    format,
    input::Fields,
    timesheets::{
        entries::{Edit, See, guard_entry_ids},
        imports::store as batches,
        teams::{self, model::MemberDraft},
    },
};

const ROWS_AT_ONCE: usize = 10_000;
/// As many as the audit log records one by one, with their old values.
const REPLACED_AT_ONCE: usize = 200;

/// An import with every question answered.
pub struct Import {
    upload: MyUpload,
    summary: Summary,
    plan: Plan,
    /// Rows to add, by number.
    additions: Vec<i32>,
    /// Entries to overwrite: the row's number, by the entry's id.
    replacements: BTreeMap<Uuid, i32>,
}

impl Import {
    pub async fn prepare(
        tx: &mut Acting,
        upload: MyUpload,
        summary: Summary,
        choices: &Fields,
    ) -> Result<Self> {
        batches::lock_imports(tx).await?;
        let plan = Plan::make(tx, &upload, &summary, choices).await?;
        let mut open_questions = Vec::new();
        let mut ask = |field: String, message: String| open_questions.push(FieldError { field, message });
        if summary.bad_rows > 0 && !choices.flag(LEAVE_OUT.name) {
            let bad_rows = format::count(summary.bad_rows, "row", "rows");
            ask(
                LEAVE_OUT.name.into(),
                format!("{bad_rows} can't be read. Correct the file, or choose to leave them out."),
            );
        }
        for (place, (_, person)) in plan
            .placements
            .iter()
            .zip(&summary.people)
            .enumerate()
            .filter(|(_, (at, _))| **at == Placement::Unclear)
        {
            ask(
                TEAM_MEMBER.numbered(place),
                format!("Several people on the roster are called {}. Choose one.", person.name),
            );
        }

        let mut additions = plan.new_rows(&summary);
        let mut to_replace = Vec::new();
        let others = Decision::parse(choices.get(OTHER_COPIES.name));
        let mut is_asked_about_others = false;
        let typed: HashMap<&str, &str> = choices.iter().collect();
        // A row that was to be skipped stays skipped, even if its original has gone since.
        additions.retain(|number| {
            Decision::parse(typed.get(DECISION.numbered(number).as_str()).copied()) != Some(Decision::Skip)
        });
        for copy in plan.copies() {
            let field = DECISION.numbered(copy.number);
            match typed.get(field.as_str()).map(|key| Decision::parse(Some(key))) {
                Some(None) => ask(field, "Choose what to do with this row.".into()),
                own => match own.flatten().or(others) {
                    Some(Decision::Add) => additions.push(copy.number),
                    Some(Decision::Replace) => to_replace.push(*copy),
                    Some(Decision::Skip) => {}
                    None => is_asked_about_others = true,
                },
            }
        }
        if is_asked_about_others {
            ask(
                OTHER_COPIES.name.into(),
                "Some rows look like edited copies of earlier entries. Choose what to do with them.".into(),
            );
        }
        if !open_questions.is_empty() {
            return Err(AppError::Invalid(open_questions));
        }
        additions.sort_unstable();
        let replacements = replaceable(tx, &to_replace, &typed).await?;
        Ok(Self { upload, summary, plan, additions, replacements })
    }

    /// A failure is also left for the progress page, since the request may be over by then.
    pub async fn run(self, tx: Acting, db: Db) -> Result<Outcome> {
        let user = tx.user.clone();
        let report = async |done: usize, failure: Option<String>| {
            let mut tx = Acting::begin(&db, user.clone(), Mode::ReadWrite).await?;
            store::save_progress(&mut tx, &self.upload, done, self.additions.len(), failure).await?;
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
        let Self { upload, summary, plan, additions, replacements } = self;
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

        if !additions.is_empty() {
            teams::add_members(&mut tx, &plan.team, &newcomers).await?;
            let batch = batches::create(&mut tx, &plan.team, upload, &summary.format, &outcome).await?;
            let members: Vec<Option<Uuid>> =
                plan.placements.iter().map(|placement| placement.member_id()).collect();
            for numbers in additions.chunks(ROWS_AT_ONCE) {
                batches::add_entries(&mut tx, &batch, &members, numbers).await?;
                progress.send_modify(|done| *done += numbers.len());
            }
        }
        for ids in replacements.keys().copied().collect::<Vec<_>>().chunks(REPLACED_AT_ONCE) {
            let entries = guard_entry_ids::<Edit>(&mut tx, ids).await?;
            batches::replace_entries(&mut tx, upload, &entries, replacements).await?;
        }
        store::finish(&mut tx, upload, &outcome).await?;
        tx.commit().await?;
        Ok(outcome)
    }

    /// Only those who get hours, so that a file of duplicates adds nobody.
    fn newcomers(&self, seconds_by_person: &[(i32, i64)]) -> Vec<(Uuid, MemberDraft)> {
        let placement = |person: i32| self.plan.placements.get(person as usize - 1);
        let needed: HashSet<Uuid> =
            seconds_by_person.iter().filter_map(|(person, _)| placement(*person)?.member_id()).collect();
        let mut newcomers: BTreeMap<Uuid, MemberDraft> = BTreeMap::new();
        for (placement, person) in self.plan.placements.iter().zip(&self.summary.people) {
            if let Placement::New(id) = placement
                && needed.contains(id)
            {
                // Rows with and without an address may be about the same newcomer.
                let draft = newcomers.entry(*id).or_insert(MemberDraft {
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

/// The entries to overwrite, each with the number of the row that replaces it.
///
/// An entry that the preview showed must still be as it was shown, or the import is refused. A copy that the
/// preview did not show is skipped if its original can't be replaced.
async fn replaceable(
    tx: &mut Acting,
    copies: &[Match],
    typed: &HashMap<&str, &str>,
) -> Result<BTreeMap<Uuid, i32>> {
    let mut replacements = BTreeMap::new();
    for copies in copies.chunks(REPLACED_AT_ONCE) {
        let ids: Vec<Uuid> =
            copies.iter().filter_map(|copy| copy.entry_id).collect::<HashSet<_>>().into_iter().collect();
        let entries = guard_entry_ids::<See>(tx, &ids).await?;
        for copy in copies {
            let entry = entries
                .iter()
                .find(|entry| Some(entry.id) == copy.entry_id)
                .filter(|entry| can_replace(&tx.user, entry));
            let shown = typed.get(SHOWN_ENTRY.numbered(copy.number).as_str());
            if shown.is_some_and(|shown| entry.map(shown_entry).as_deref() != Some(shown)) {
                return Err(AppError::changed_meanwhile());
            }
            match entry {
                Some(entry) if !replacements.contains_key(&entry.id) => {
                    _ = replacements.insert(entry.id, copy.number)
                }
                Some(_) if shown.is_some() => {
                    return Err(AppError::invalid(
                        DECISION.numbered(copy.number),
                        "Another row already replaces this entry.",
                    ));
                }
                _ => {}
            }
        }
    }
    Ok(replacements)
}
