//! Checks that a confirmation answers every question of its plan, and works out which rows it then writes.

use std::collections::{BTreeMap, HashMap, HashSet};

use uuid::Uuid;

use super::{
    model::{
        DECISION, Decision, LEAVE_OUT, MAX_PEOPLE_SHOWN, Match, OTHER_COPIES, SHOWN_COPIES, SHOWN_ENTRY,
        Summary, TEAM_MEMBER,
    },
    plan::{Plan, can_replace, shown_entry},
    roster::Placement,
};
use crate::{
    access::Acting,
    error::{AppError, FieldError, Result},
    format,
    input::Fields,
    timesheets::entries::{See, guard_entry_ids},
};

/// As many as the audit log records one by one, with their old values.
pub const REPLACED_AT_ONCE: usize = 200;
/// A browser gets these in a cookie.
const MAX_CHANGED_MATCHES_NAMED: usize = 3;
const MAX_NAMED_IN_WARNINGS: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Sender {
    Page,
    /// It may be older than some of the questions, so for those it gets a warning.
    Script,
}

#[derive(Default)]
pub struct Decisions {
    /// Rows to add, by number.
    pub additions: Vec<i32>,
    /// Entries to overwrite: the row's number, by the entry's id.
    pub replacements: BTreeMap<Uuid, i32>,
    pub warnings: Vec<String>,
    open_questions: Vec<FieldError>,
}

type Answers<'a> = HashMap<&'a str, &'a str>;

impl Decisions {
    pub async fn make(
        tx: &mut Acting,
        plan: &Plan,
        summary: &Summary,
        choices: &Fields,
        sender: Sender,
    ) -> Result<Self> {
        let answers: Answers = choices.iter().collect();
        let mut decisions = Self { additions: plan.new_rows(summary), ..Self::default() };
        if summary.bad_rows > 0 && !choices.flag(LEAVE_OUT.name) {
            let bad_rows = format::count(summary.bad_rows, "row", "rows");
            let message = format!("{bad_rows} can't be read. Correct the file, or choose to leave them out.");
            decisions.ask(LEAVE_OUT.name, message);
        }
        decisions.check_people(plan, summary, sender);
        decisions.warn_of_changed_matches(plan, summary);
        let to_replace = decisions.decide_copies(plan, &answers, sender);
        if !decisions.open_questions.is_empty() {
            return Err(AppError::Invalid(decisions.open_questions));
        }
        decisions.additions.sort_unstable();
        decisions.replacements = replaceable(tx, &to_replace, &answers).await?;
        Ok(decisions)
    }

    fn ask(&mut self, field: impl Into<String>, message: impl Into<String>) {
        self.open_questions.push(FieldError { field: field.into(), message: message.into() });
    }

    fn check_people(&mut self, plan: &Plan, summary: &Summary, sender: Sender) {
        let mut questions = Vec::new();
        let mut namesakes = Vec::new();
        for (place, (placed, person)) in plan.people.iter().zip(&summary.people).enumerate() {
            let name = &person.name;
            let message = match (&placed.refusal, placed.placement()) {
                (Some(refusal), _) => {
                    questions.push(refusal.clone());
                    continue;
                }
                (None, Placement::NewAddress(_)) if sender == Sender::Script => {
                    namesakes.push(person);
                    continue;
                }
                (None, Placement::NewAddress(_)) => {
                    format!("Is this the {name} who is on the roster? Choose them, or add a new person.")
                }
                (None, Placement::Unclear) => {
                    format!("Several people on the roster are called {name}. Choose one.")
                }
                _ => continue,
            };
            questions.push(FieldError { field: TEAM_MEMBER.numbered(place), message });
        }
        if sender == Sender::Page && questions.len() > MAX_PEOPLE_SHOWN {
            let waiting = format::count(questions.len(), "person", "people");
            self.ask("", format!("{waiting} still need an answer. The next ones are below."));
        } else {
            self.open_questions.extend(questions);
        }
        self.warnings.extend(namesakes.iter().take(MAX_NAMED_IN_WARNINGS).map(|person| {
            format!(
                "{} ({}) was taken for a new person, though the roster has someone of that name. \
                 If they are the same, their hours may now be here twice.",
                person.name,
                person.key.as_str(),
            )
        }));
        if namesakes.len() > MAX_NAMED_IN_WARNINGS {
            let more = format::count(namesakes.len() - MAX_NAMED_IN_WARNINGS, "more person", "more people");
            self.warnings.push(format!("The same goes for {more}."));
        }
    }

    fn warn_of_changed_matches(&mut self, plan: &Plan, summary: &Summary) {
        let changed = plan.people.iter().zip(&summary.people).filter_map(|(placed, person)| {
            let Placement::Remembered(before) = placed.proposed else { return None };
            let before =
                plan.roster.get(before).filter(|_| placed.placement().member_id() != Some(before))?;
            Some(format!(
                "The hours that earlier files gave {:.40} stay with {:.40}. To move them, tick them under \
                 Entries and change their person.",
                person.name, before.name
            ))
        });
        self.warnings.extend(changed.take(MAX_CHANGED_MATCHES_NAMED));
    }

    /// Returns the copies that are to replace their entries.
    fn decide_copies(&mut self, plan: &Plan, answers: &Answers, sender: Sender) -> Vec<Match> {
        let answer = |number: i32| answers.get(DECISION.numbered(number).as_str()).copied();
        // A row that was to be skipped stays skipped, even if its original has gone since.
        self.additions.retain(|number| Decision::parse(answer(*number)) != Some(Decision::Skip));
        // Sending someone to another line can bring up copies that the answer for all was not meant for.
        let told_of = answers.get(SHOWN_COPIES).and_then(|count| count.parse::<usize>().ok());
        let are_more = told_of.is_some_and(|told_of| plan.copies().count() > told_of);
        let for_all = Decision::parse(answers.get(OTHER_COPIES.name).copied());
        let mut to_replace = Vec::new();
        let mut unasked = Vec::new();
        let mut is_undecided = false;
        for copy in plan.copies() {
            let own = answer(copy.number);
            let mut decision = Decision::parse(own).or(for_all.filter(|_| own.is_none_or(str::is_empty)));
            if decision.is_none() && own.is_none() && sender == Sender::Script {
                decision = plan.unasked.get(&copy.number).copied();
                unasked.extend(decision);
            }
            match decision {
                Some(Decision::Add) => self.additions.push(copy.number),
                Some(Decision::Replace) => to_replace.push(*copy),
                Some(Decision::Skip) => {}
                None if own.is_some() => {
                    self.ask(DECISION.numbered(copy.number), "Choose what to do with this row.");
                }
                None => is_undecided = true,
            }
        }
        if is_undecided || are_more {
            let which = if are_more && told_of > Some(0) { "More" } else { "Some" };
            let message = format!(
                "{which} rows look like edited copies of earlier entries. Choose what to do with them."
            );
            self.ask(OTHER_COPIES.name, message);
        }
        for (decision, what) in [
            (Decision::Add, "added, though like an entry that has since been corrected or matched anew"),
            (Decision::Skip, "skipped, as another version of an entry that is here"),
        ] {
            let count = unasked.iter().filter(|taken| **taken == decision).count();
            if count > 0 {
                self.warnings.push(format!("{} {what}.", format::count(count, "row was", "rows were")));
            }
        }
        to_replace
    }
}

/// The entries to overwrite, each with the number of the row that replaces it.
///
/// An entry that the preview showed must still be as it was shown, or the import is refused. Under the
/// answer for all, a copy is skipped if its original can't be replaced.
async fn replaceable(
    tx: &mut Acting,
    copies: &[Match],
    answers: &Answers<'_>,
) -> Result<BTreeMap<Uuid, i32>> {
    let mut replacements = BTreeMap::new();
    for copies in copies.chunks(REPLACED_AT_ONCE) {
        let ids: Vec<Uuid> =
            copies.iter().filter_map(|copy| copy.entry_id).collect::<HashSet<_>>().into_iter().collect();
        let entries = guard_entry_ids::<See>(tx, &ids).await?;
        for copy in copies {
            let field = DECISION.numbered(copy.number);
            let is_for_all = answers.get(field.as_str()).is_none_or(|own| own.is_empty());
            let entry = entries.iter().find(|entry| Some(entry.id) == copy.entry_id);
            let replaceable = entry.filter(|entry| can_replace(&tx.user, entry));
            let shown = answers.get(SHOWN_ENTRY.numbered(copy.number).as_str());
            let today = if is_for_all { entry } else { replaceable }.map(shown_entry);
            if shown.is_some_and(|shown| today.as_deref() != Some(shown)) {
                return Err(AppError::changed_meanwhile());
            }
            match replaceable {
                Some(entry) if !replacements.contains_key(&entry.id) => {
                    _ = replacements.insert(entry.id, copy.number)
                }
                Some(_) if shown.is_some() => {
                    return Err(AppError::invalid(field, "Another row already replaces this entry."));
                }
                _ => {}
            }
        }
    }
    Ok(replacements)
}
