//! The real binary under a load of writes, while it and its database are killed.

mod load;
mod lost_answers;
mod person;
mod server;
mod verdict;

use std::cell::Cell;

use futures_util::future::join_all;
use load::{Job, Worker};
use server::{Fault, Server};

use super::{Dice, until};
use crate::support::effort::{rounds, seed};

/// The quick form gets as far as the third.
const FAULTS: [Fault; 6] = [
    Fault::KillServer,
    Fault::KillPostmaster,
    Fault::CutConnections,
    Fault::KillBackend,
    Fault::KillAllOfPostgres,
    Fault::KillEverything,
];

/// It looks from inside the database, to be quick enough, and gives up after a while.
const UNTIL_AN_IMPORT_WRITES: &str = "
    do $$ begin
        while clock_timestamp() < now() + interval '30 s' and not exists (
            select from pg_locks where relation = 'imports'::regclass and mode = 'RowExclusiveLock')
        loop
            perform pg_sleep(0.005);
        end loop;
    end $$";

/// Two turns each, since the answer to one may have been on its way already.
async fn until_everyone_works(workers: &[Worker<'_>]) {
    let before: Vec<usize> = workers.iter().map(|worker| worker.successes.get()).collect();
    for (worker, before) in workers.iter().zip(before) {
        until(&format!("{:?} works again", worker.job), async || worker.successes.get() >= before + 2).await;
    }
}

#[tokio::test]
async fn nothing_confirmed_is_lost_or_half_done_and_the_server_comes_back() {
    let (server, seed) = (Server::start().await, seed());
    let durability = "select current_setting(unnest('{fsync,synchronous_commit,full_page_writes}'::text[]))";
    assert_eq!(server.sql(durability).await, ["on"; 3]);
    let (workers, is_over) = (Worker::all(&server).await, Cell::new(false));

    let load = join_all((1..).zip(&workers).map(async |(stream, worker)| {
        let mut dice = Dice::new(seed, stream);
        for turn in (0..).take_while(|_| !is_over.get()) {
            if worker.take_turn(turn).await.is_ok() {
                worker.successes.set(worker.successes.get() + 1);
            }
            dice.pause(if matches!(worker.job, Job::Documents | Job::Reading) { 800 } else { 200 }).await;
        }
    }));
    let faults = async {
        let mut dice = Dice::new(seed, 0);
        until_everyone_works(&workers).await;
        for (number, fault) in (1..=rounds(3, 100)).zip(FAULTS.iter().cycle()) {
            // Each kind of fault is aimed at an import every other time, since chance seldom hits one.
            if (number + (number - 1) / FAULTS.len()) % 2 == 1 {
                server.sql(UNTIL_AN_IMPORT_WRITES).await;
            } else {
                dice.pause(400).await;
            }
            println!("fault {number}: {fault:?}");
            server.suffer(*fault).await;
            until_everyone_works(&workers).await;
        }
        is_over.set(true);
    };
    tokio::join!(load, faults);

    for worker in &workers {
        verdict::assert_told_the_truth(&server, worker).await;
    }
    verdict::assert_nothing_is_half_done(&server).await;
    lost_answers::a_saved_write_whose_answer_is_lost_is_not_denied(&server).await;
}
