//! Compares the database with what people were told.

use std::collections::{HashMap, HashSet};

use super::{
    load::{DOCUMENT_BYTES, Job, ROWS_IN_A_FILE, Worker},
    person::Failure,
    server::Server,
};

pub async fn assert_told_the_truth(server: &Server, worker: &Worker<'_>) {
    let Some(query) = stored(worker) else { return };
    let stored: HashSet<String> = server.sql(&query).await.into_iter().collect();
    let (job, told) = (worker.job, worker.told.borrow());
    // An import or a transfer is tried again under the same name.
    let mut attempts: HashMap<&str, Vec<Result<(), Failure>>> = HashMap::new();
    told.iter().for_each(|(name, outcome)| attempts.entry(name).or_default().push(*outcome));
    for (name, outcomes) in attempts {
        if let Some(confirmed) = outcomes.iter().position(Result::is_ok) {
            let was_needed_again = confirmed + 1 < outcomes.len();
            assert!(stored.contains(name) && !was_needed_again, "{job:?}: {name} was confirmed, and lost");
        } else if outcomes.iter().all(|outcome| *outcome == Err(Failure::TurnedAway)) {
            assert!(!stored.contains(name), "{job:?}: {name} was turned away, and saved");
        }
    }
    let count = |outcome| told.iter().filter(|(_, told)| *told == outcome).count();
    let failures = [Failure::TurnedAway, Failure::MaybeSaved, Failure::NoAnswer];
    println!("{job:?}: {} confirmed, {:?}", count(Ok(())), failures.map(|kind| (kind, count(Err(kind)))));
}

pub async fn assert_nothing_is_half_done(server: &Server) {
    let halves = format!(
        "select 'import ' || u.id from uploads u left join imports i using (org_id, id),
             lateral (select count(*) as entries from entries e where (e.org_id, e.import_id) = (u.org_id, u.id)) added,
             lateral (select count(*) as rows from upload_rows r where (r.org_id, r.upload_id) = (u.org_id, u.id)) staged
         where u.file_name like 'load-%' and (i.id is not null, entries, rows)
             <> (outcome is not null, {ROWS_IN_A_FILE} * (outcome is not null)::int, {ROWS_IN_A_FILE} * (outcome is null)::int)
         union all
         select 'transfer ' || id from transfers t
         where (select count(*) from entries e where (e.org_id, e.transfer_id) = (t.org_id, t.id))
             <> case when undone_at is null then entry_count else 0 end
         union all
         select 'document ' || id from documents d
         where name like 'load-%' and convert_to(repeat('x', {DOCUMENT_BYTES}), 'UTF8') is distinct from (
             select string_agg(bytes, '' order by p.number) from document_versions v
             join document_parts p on (p.org_id, p.version_id) = (v.org_id, v.id)
             where (v.org_id, v.document_id) = (d.org_id, d.id))"
    );
    assert_eq!(server.sql(&halves).await, [""; 0]);
}

/// Selects the name of each write of this job that is stored with its audit record and its true authors.
fn stored(worker: &Worker) -> Option<String> {
    let audited = |table: &str, name: &str, action: &str, author: &str, typist: &str| {
        format!(
            "select {name} from {table} t where exists (
                     select from audit_log a join users author on author.id = a.user_id
                     join users typist on typist.id = a.real_user_id
                     where (a.org_id, a.row_id, a.action) = (t.org_id, t.id, '{action}')
                       and (author.email, typist.email) = ('{author}@example.com', '{typist}@example.com'))"
        )
    };
    let added = |table, name, author| audited(table, name, "insert", author, author);
    let transfers = &format!(
        "(select *, row_number() over (order by id) as n from transfers where transferred_at > '{}')",
        worker.target
    );
    Some(match worker.job {
        Job::Entries => added("entries", "coalesce(description, '')", "adi"),
        Job::Tasks => added("tasks", "title", "manager"),
        Job::Comments => added("entry_comments", "body", "member"),
        Job::TasksInAView => audited("tasks", "title", "insert", "adi", "rian"),
        Job::Documents => added("documents", "name", "adi"),
        Job::Imports => added("imports", "id::text", "manager"),
        Job::Transfers => {
            let undone = audited(transfers, "'undo ' || n", "update", "owner", "owner");
            format!("{} union all {undone} and undone_at is not null", added(transfers, "n::text", "owner"))
        }
        Job::Reading => return None,
    })
}
