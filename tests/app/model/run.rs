//! Plays generated steps against the product.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    actions::{self, Action},
    choose::{Chooser, status},
    compare,
    generate::generate,
    product::{Product, switch_triggers},
    rules::{
        holdings::{AREAS, Organization},
        person::Me,
        rows::Rows,
        tokens::Token,
    },
    sweeps,
};
use crate::support::{TestApp, effort};

#[derive(Clone, Copy, PartialEq)]
pub enum Walls {
    Both,
    /// Row security is off, so that it can't stand in for a missing guard.
    GuardsAlone,
    /// Nothing is written, so steps are cheap.
    DatabaseAlone,
}

struct Run {
    walls: Walls,
    seed: u64,
    chooser: Chooser,
    played: usize,

    differences: Vec<String>,
}

/// Everyone as themselves, two also as the super admin views as them, and three also with a token.
fn people<'a>(org: &'a Organization, rows: &'a Rows, turn: usize) -> Vec<Me<'a>> {
    let mut people: Vec<Me> = org.users.keys().map(|id| Me::new(id, org, rows, false)).collect();
    let viewable: Vec<_> =
        org.users.iter().filter(|(_, user)| user.is_active && !user.is_super_admin).collect();
    people
        .extend([0, 5].map(|offset| Me::new(viewable[(turn + offset) % viewable.len()].0, org, rows, true)));
    let members: Vec<_> = org.users.keys().filter(|id| org.is_active(id)).collect();
    people.extend(
        [(1, Token::Whole), (2, Token::Cut), (6, Token::Cut)].map(|(offset, token)| {
            Me::with_token(members[(turn + offset) % members.len()], org, rows, token)
        }),
    );
    people
}

impl Run {
    fn note(&mut self, difference: Option<String>, about: impl Fn() -> String) {
        self.differences
            .extend(difference.map(|what| format!("PROVE_SEED={}: {what}\n  {}", self.seed, about())));
    }

    async fn compare_everyone(&mut self, product: &Product<'_>, org: &Organization, rows: &Rows) {
        for me in people(org, rows, self.played) {
            self.note(compare::grants(product, &me).await, || me.describe());
            self.note(compare::visible_rows(product, &me).await, || me.describe());
        }
    }

    /// Each list as those who see the fewest of its rows, the most, and a number between.
    async fn compare_lists(&mut self, product: &Product<'_>, org: &Organization, rows: &Rows) {
        let mut people = people(org, rows, self.played);
        people.retain(|me| product.works_here(me) && !product.is_shut_out(me));
        let (programs, people): (Vec<Me>, Vec<Me>) = people.into_iter().partition(|me| me.token.is_some());
        for program in &programs {
            for list in sweeps::API_LISTS {
                self.note(sweeps::list(product, program, *list).await, || program.describe());
            }
        }
        for list @ (_, table, keeps) in sweeps::LISTS {
            let count = |me: &Me| rows.of(table).iter().filter(|row| keeps(me, row)).count();
            let by_count: BTreeMap<usize, &Me> = people.iter().map(|me| (count(me), me)).collect();
            let readers: Vec<_> = by_count.into_values().collect();
            for place in BTreeSet::from([0, readers.len() / 3, readers.len() * 2 / 3, readers.len() - 1]) {
                self.note(sweeps::list(product, readers[place], *list).await, || readers[place].describe());
            }
        }
    }

    /// Plays the actions in turn until one writes. Gives its actor, and access as the model has it afterwards.
    async fn play_until_a_write(
        &mut self,
        product: &Product<'_>,
        (org, rows): (&Organization, &Rows),
        turns: &mut Vec<((usize, &Action), bool)>,
    ) -> Option<(String, Organization, String)> {
        let mut people = people(org, rows, self.played);
        people.retain(|me| self.walls == Walls::DatabaseAlone || product.works_here(me));
        while let Some((action, is_allowed)) = turns.pop() {
            let Some(step) = self.chooser.choose(action, &people, is_allowed) else { continue };
            self.played += 1;
            if self.walls != Walls::GuardsAlone && !step.action.sql.is_empty() {
                self.note(compare::database(product, &step, is_allowed).await, || step.describe());
            }
            if self.walls == Walls::Both {
                self.note(compare::explanation(product, &step).await, || step.describe());
            }
            if self.walls != Walls::DatabaseAlone && !step.action.request.is_empty() {
                let (went_through, difference) =
                    compare::request(product, &step, status(&step.checks())).await;
                self.note(difference, || step.describe());
                if went_through && !step.action.request.starts_with("GET") {
                    return Some((step.me.id.to_owned(), step.after(), step.describe()));
                }
            }
        }
        None
    }

    async fn play_world(&mut self, app: &TestApp, number: usize, mut turns: Vec<((usize, &Action), bool)>) {
        let world = generate(&mut self.chooser.dice, number);
        let mut product = Product::holding(app, &world).await;
        if self.walls == Walls::GuardsAlone {
            app.disable_row_security().await;
        }
        let (mut org, mut rows) = (world.org, product.facts().await);
        let now = async || app.sql("select clock_timestamp()::text").await;
        let mut history = vec![(now().await, compare::held_by_all(&org))];
        while let Some((actor, mut after, step)) =
            self.play_until_a_write(&product, (&org, &rows), &mut turns).await
        {
            let written = product.facts().await;
            self.note(compare::outcome(&actor, &rows, &written, &mut after), || step.clone());
            let wrong = Some(app.wrong_entry_totals().await).filter(|sums| !sums.is_empty());
            self.note(wrong.map(|sums| format!("stale sums of entries: {sums}")), || step.clone());
            (org, rows) = (after, written);
            let held = compare::held_by_all(&org);
            if history.last().is_some_and(|(_, before)| *before != held) {
                history.push((now().await, held));
            }
        }
        if self.walls == Walls::DatabaseAlone {
            app.sql(&switch_triggers(app, "disable").await).await;
        }
        self.compare_whole_tables(&product, &org, &rows).await;

        // Once more with some areas off. With the database alone it is all of them, so each run has every area.
        let is_off = |place: &usize| {
            self.walls == Walls::DatabaseAlone || (place + number + self.walls as usize).is_multiple_of(2)
        };
        org.areas_off = (0..AREAS.len()).filter(is_off).map(|place| AREAS[place].0).collect();
        let (off, id) = (org.areas_off.join(","), &org.id);
        app.sql(&format!("update organizations set areas_off = '{{{off}}}' where id = '{id}'")).await;
        let rows = product.facts().await;
        self.compare_whole_tables(&product, &org, &rows).await;

        app.sql("select note_all_access_facts()").await;
        history.push((now().await, compare::held_by_all(&org)));
        for (moment, held) in history {
            self.note(compare::past(app, &org, &moment, held).await, || format!("at {moment}"));
        }
    }

    async fn compare_whole_tables(&mut self, product: &Product<'_>, org: &Organization, rows: &Rows) {
        if self.walls == Walls::GuardsAlone {
            self.compare_lists(product, org, rows).await;
        } else {
            self.compare_everyone(product, org, rows).await;
        }
        if self.walls == Walls::DatabaseAlone {
            for me in people(org, rows, self.played).into_iter().filter(|me| !me.is_viewed_as) {
                self.note(sweeps::blind_writes(product, &me).await, || me.describe());
            }
        }
    }
}

/// In each world, each action is tried this often by someone who may, and by someone who may not.
pub async fn play(walls: Walls, worlds: usize, [allowed, refused]: [usize; 2]) {
    let (app, seed, actions) = (TestApp::start().await, effort::seed(), actions::all());

    let chooser = Chooser::new(seed.wrapping_mul(3).wrapping_add(walls as u64));
    let mut run = Run { walls, seed, chooser, played: 0, differences: vec![] };
    let applies = |(_, action): &(usize, &Action)| match walls {
        Walls::Both => true,
        Walls::GuardsAlone => !action.request.is_empty(),
        Walls::DatabaseAlone => !action.sql.is_empty(),
    };
    let actions: Vec<_> = actions.iter().enumerate().filter(applies).collect();
    let both_ways = || actions.iter().flat_map(|action| [(*action, true), (*action, false)]);
    let mut world = 0;
    loop {
        let mut turns: Vec<_> = if world < worlds {
            both_ways()
                .flat_map(|turn| vec![turn; turn.0.1.weight() * if turn.1 { allowed } else { refused }])
                .collect()
        } else {
            // A world may have had no step with some outcome, so a few more are made for just those.
            both_ways()
                .filter(|(action, outcome)| !run.chooser.outcomes.contains(&(action.0, *outcome)))
                .collect()
        };
        if turns.is_empty() {
            break;
        }
        let unreached: Vec<_> =
            turns.iter().map(|((_, action), outcome)| (action.request, action.sql, outcome)).collect();
        assert!(world < worlds + 3, "PROVE_SEED={seed}: never reached {unreached:#?}");
        for place in (1..turns.len()).rev() {
            turns.swap(place, run.chooser.dice.below(place + 1));
        }
        run.chooser.steps = 0;

        run.play_world(&app, world, turns).await;

        world += 1;
        // A long run reports what all of its worlds found.
        assert!(
            run.differences.is_empty() || world < worlds,
            "{} differences in {world} worlds:\n{}",
            run.differences.len(),
            run.differences.join("\n\n")
        );
    }
    println!(
        "{} actions, {world} worlds, {} steps, {} distinct cases",
        actions.len(),
        run.played,
        run.chooser.distinct_cases()
    );
}
