//! Every pair of `pairs`, first in lock step and then left to chance.

mod pairs;
mod revocation;

use std::{cell::Cell, collections::HashMap};

use pairs::{RACES, Race, TRANSFER_AGAINST_UNDO};

use super::{Dice, until};
use crate::support::{
    Answer, Client, TestApp,
    effort::{rounds, seed},
};

/// Every write leaves an audit record, so this stops each at its commit, with all of its locks held.
const GATE: &str = "
    create function wait_at_gate() returns trigger language plpgsql as
        $$ begin perform pg_advisory_xact_lock_shared(1); return null; end $$;
    create constraint trigger gate after insert on audit_log initially deferred
        for each row execute function wait_at_gate()";

const WAITING: &str = "select count(distinct pid) from pg_locks join pg_stat_activity using (pid)
                       where datname = current_database() and not granted";

struct Track<'a> {
    app: &'a TestApp,
    people: HashMap<&'static str, Client<'a>>,
    values: Vec<String>,
}

impl<'a> Track<'a> {
    fn new(app: &'a TestApp) -> Self {
        Self { app, people: HashMap::new(), values: Vec::new() }
    }

    async fn prepare(&mut self, race: &Race) {
        for (account, _) in race.before.iter().chain(&race.requests) {
            if !self.people.contains_key(account) {
                self.people.insert(account, self.app.sign_in(account).await);
            }
        }
        self.values = self.app.sql(race.reset).await.split_terminator('|').map(str::to_owned).collect();
        for request in race.before {
            let location = self.send(*request).await.ok().location();
            self.values.push(location.rsplit('/').next().unwrap().to_owned());
        }
    }

    fn fill(&self, text: &str) -> String {
        (1..)
            .zip(&self.values)
            .fold(text.to_owned(), |text, (n, value)| text.replace(&format!("${n}"), value))
    }

    async fn send(&self, (account, request): (&str, &str)) -> Answer {
        self.people[account].send(&self.fill(request)).await
    }

    /// Which of the race's endings this is.
    async fn ending(&self, race: &Race, [one, other]: [Answer; 2]) -> usize {
        let state = self.app.sql(&self.fill(race.state)).await;
        let ending = race.endings.iter().position(|(first, second, left)| {
            first.contains(&one.status) && second.contains(&other.status) && *left == state
        });
        ending.unwrap_or_else(|| {
            let (one, other) = ((one.status, one.body), (other.status, other.body));
            panic!("{} left “{state}” after {one:?} and {other:?}", race.name)
        })
    }

    /// The other request starts when the leader is about to commit, and both go on once it waits too.
    async fn in_lock_step(&self, race: &Race, leader: usize) -> [Answer; 2] {
        let mut gate = self.app.owner().await;
        sqlx::raw_sql("select pg_advisory_lock(1)").execute(gate.connection()).await.unwrap();
        let answered = Cell::new(0);
        let held_up = async |count: usize| {
            let waiting = async || self.app.sql(WAITING).await.parse::<usize>().unwrap();
            until(race.name, async || waiting().await + answered.get() >= count).await;
        };
        let run = async |side: usize| {
            if side != leader {
                held_up(1).await;
            }
            let answer = self.send(race.requests[side]).await;
            answered.set(answered.get() + 1);
            answer
        };
        let (one, other, ()) = tokio::join!(run(0), run(1), async {
            held_up(2).await;
            gate.close().await;
        });
        [one, other]
    }
}

#[tokio::test]
async fn whichever_of_a_pair_is_about_to_commit_wins() {
    let app = TestApp::start().await;
    app.sql(GATE).await;
    let mut track = Track::new(&app);
    for race in RACES {
        for leader in [0, 1] {
            track.prepare(race).await;
            let ending = track.ending(race, track.in_lock_step(race, leader).await).await;
            // This transfer has read its entries before the undo commits, so it stands in either order.
            let expected = if race.name == TRANSFER_AGAINST_UNDO { 0 } else { leader };
            assert_eq!(ending, expected, "{}", race.name);
        }
    }
}

#[tokio::test]
async fn pairs_fired_at_once_end_as_if_one_had_come_first() {
    let app = TestApp::start().await;
    let (mut track, mut dice) = (Track::new(&app), Dice::new(seed(), 0));
    for race in RACES {
        let mut endings = [0, 0];
        for _ in 0..rounds(4, 200) {
            track.prepare(race).await;
            let spread = [0, 5, 20, 80][dice.below(4)];
            let [one, other] = race.requests.map(|request| {
                let (jitter, track) = (dice.pause(spread), &track);
                async move {
                    jitter.await;
                    track.send(request).await
                }
            });
            endings[track.ending(race, tokio::join!(one, other).into()).await] += 1;
        }
        println!("{}: {endings:?}", race.name);
    }
}
