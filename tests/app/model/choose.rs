//! Draws steps at random, and keeps the one that the run has seen least of.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Dice,
    actions::{Action, Check},
    rules::{
        catalogue::{Key, PERMISSIONS, Scope},
        holdings::Seat,
        person::Me,
        rows::Row,
    },
    step::Step,
};

static NO_ROW: Row = Row { table: String::new(), key: String::new(), fields: BTreeMap::new() };

/// What makes steps of an action alike: its conditions, the scopes held, and the scope that the row takes.
type Case = (Vec<Check>, Vec<Option<Scope>>, Option<Scope>);

pub struct Chooser {
    pub dice: Dice,
    pub steps: i32,
    /// How often each action has had each pattern of failed conditions, and each case.
    patterns: BTreeMap<(usize, Vec<Check>), usize>,
    cases: BTreeMap<(usize, Case), usize>,
    /// Each action, with whether it was allowed.
    pub outcomes: BTreeSet<(usize, bool)>,
}

pub fn status(checks: &[Check]) -> u16 {
    checks.iter().find_map(|check| check.refusal()).unwrap_or(200)
}

/// The permissions that decide a step.
pub fn deciding(step: &Step) -> (Vec<Check>, BTreeSet<Key>) {
    step.me.asked.take();
    (step.checks(), step.me.asked.take())
}

impl Chooser {
    pub fn new(seed: u64) -> Self {
        Self {
            dice: Dice(seed),
            steps: 0,
            patterns: BTreeMap::new(),
            cases: BTreeMap::new(),
            outcomes: BTreeSet::new(),
        }
    }

    pub fn distinct_cases(&self) -> usize {
        self.cases.len()
    }

    fn draw<'a>(&mut self, action: &'a Action, people: &'a [Me<'a>]) -> Step<'a> {
        let dice = &mut self.dice;
        let me = dice.pick(people);
        let [row, other] = action.tables.map(|table| match me.rows.of(table) {
            [] => &NO_ROW,
            rows => dice.pick(rows),
        });
        let everyone: Vec<&str> = me.org.users.keys().map(String::as_str).collect();
        // People near the actor or on the project are few, and most rules turn on them.
        let is_near = |id: &str| me.scope_for_person(id) != Scope::All || me.seat_of(row, id).is_some();
        let mut person = *dice.pick(&everyone);
        if !is_near(person) {
            person = *dice.pick(&everyone);
        }
        let overridden: Vec<Key> =
            me.org.members.get(person).iter().flat_map(|member| member.overrides.keys().copied()).collect();
        let permission = match dice.below(10) {
            0 => "people.manage",
            1..5 if !overridden.is_empty() => *dice.pick(&overridden),
            _ => PERMISSIONS.keys().nth(dice.below(PERMISSIONS.len())).unwrap(),
        };
        let scope = dice.percent(70).then(|| *dice.pick(&PERMISSIONS[permission].scopes));
        let seat = *dice.pick(&[Seat::Viewer, Seat::Editor, Seat::Admin]);
        let last_day = *dice.pick(&[None, None, Some(3), Some(10)]);
        Step { action, number: self.steps, me, row, other, person, seat, permission, scope, last_day }
    }

    /// A refusal for one reason comes before one for several, since only it shows that reason's check missing.
    pub fn choose<'a>(
        &mut self,
        (index, action): (usize, &'a Action),
        people: &'a [Me<'a>],
        allowed: bool,
    ) -> Option<Step<'a>> {
        self.steps += 1;
        let mut found = Vec::new();
        for draws in 0..2000 {
            if found.len() >= 12 || (draws >= 60 && !found.is_empty()) {
                break;
            }
            let step = self.draw(action, people);
            // A token opens no page.
            if step.me.token.is_some() && action.request.starts_with("GET") {
                continue;
            }
            if action.tables.iter().zip([step.row, step.other]).any(|(table, row)| *table != row.table) {
                break;
            }
            let (checks, asked) = deciding(&step);
            if allowed && checks == [Check::Never] {
                self.outcomes.insert((index, allowed));
                break;
            }
            // What takes no permission is not for a cut token. `promises::tokens` covers that.
            if step.me.is_cut() && asked.is_empty() {
                continue;
            }
            if !checks.contains(&Check::Given(false)) && (status(&checks) == 200) == allowed {
                let held = asked.iter().map(|key| step.me.grants.get(key).copied()).collect();
                found.push((
                    step,
                    (checks, held, step.me.is_here(step.row).then(|| step.me.scope_for(step.row))),
                ));
            }
        }
        let (step, case) = found.into_iter().min_by_key(|(step, case): &(Step, Case)| {
            let failed = case.0.iter().filter_map(|check| check.refusal()).count();
            let alike = self.patterns.get(&(index, case.0.clone())).unwrap_or(&0);
            let same = self.cases.get(&(index, case.clone())).unwrap_or(&0);
            (
                alike + failed + 2 * same,
                !step.me.is_inside(),
                case.1.iter().all(|held| *held == Some(Scope::All)) && allowed,
            )
        })?;
        *self.patterns.entry((index, case.0.clone())).or_default() += 1;
        *self.cases.entry((index, case)).or_default() += 1;
        self.outcomes.insert((index, allowed));
        Some(step)
    }
}
