//! The work that goes on during the faults, and the record of what each person was told.

use std::cell::{Cell, RefCell};

use super::{
    person::{Failure, Person, Reply},
    server::Server,
};
use crate::durability::until;

pub const ROWS_IN_A_FILE: usize = 300;
/// A document is this many times `x`, which takes two parts to store.
pub const DOCUMENT_BYTES: usize = 1_100_000;
/// The demo's hours are later, and those of the load earlier.
const TRANSFERRED_FROM: &str = "2022-01-01";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Job {
    Entries,
    Tasks,
    Comments,
    TasksInAView,
    Documents,
    Imports,
    Transfers,
    Reading,
}

pub struct Worker<'a> {
    pub job: Job,
    server: &'a Server,
    person: Person<'a>,
    /// The row that the job adds to, or for transfers the time when the load began.
    pub target: String,
    /// Turns that went through.
    pub successes: Cell<usize>,
    /// The name of each write, and what its author was told.
    pub told: RefCell<Vec<(String, Result<(), Failure>)>>,
}

impl<'a> Worker<'a> {
    pub async fn all(server: &'a Server) -> Vec<Self> {
        let mei = "select id from team_members where name = 'Mei Tanaka'";
        let mut workers = Vec::new();
        for (job, account, target) in [
            (Job::Entries, "adi", mei),
            (Job::Tasks, "manager", "select ''"),
            (Job::Comments, "member", &format!("select id from entries where member_id = ({mei})")),
            (Job::TasksInAView, "rian", "select id from users where email = 'adi@example.com'"),
            (Job::Documents, "adi", "select project_id from documents where name = 'Brief.txt'"),
            (Job::Imports, "manager", "select id from teams where name like 'Field%'"),
            (Job::Transfers, "owner", "select now()"),
            (Job::Reading, "viewer", "select ''"),
        ] {
            let target = server.sql(target).await.remove(0);
            let mut person = Person::signed_in(server, account).await;
            if job == Job::TasksInAView {
                person.post("/api/view_as/enter", &[("user_id", &target)]).await.unwrap().ok();
            }
            person.is_browser = matches!(job, Job::Comments | Job::Reading);
            workers.push(Self {
                job,
                server,
                person,
                target,
                successes: Cell::new(0),
                told: RefCell::default(),
            });
        }
        workers
    }

    pub async fn take_turn(&self, turn: usize) -> Result<(), Failure> {
        let Self { job, person, target, .. } = self;
        let name = &format!("load-{job:?}-{turn}");
        let reply = match job {
            Job::Entries => {
                let fields = [
                    ("member_id", &**target),
                    ("date", "2021-01-04"),
                    ("duration", "1"),
                    ("description", name),
                ];
                person.post("/api/entries/create", &fields).await
            }
            Job::Tasks | Job::TasksInAView => person.post("/api/tasks/create", &[("title", name)]).await,
            Job::Comments => {
                let fields =
                    [("entry_id", &**target), ("body", name), ("_page", &format!("/entries/{target}"))];
                person.post("/api/comments/create", &fields).await
            }
            Job::Documents => {
                let bytes = vec![b'x'; DOCUMENT_BYTES];
                person.upload("/api/documents/upload", ("project_id", target), name, bytes).await
            }
            Job::Imports => return self.import(turn).await,
            Job::Transfers => return self.mark_or_undo().await,
            Job::Reading => return person.get("/projects").await.map(|page| drop(page.ok())),
        };
        self.note(name, reply)
    }

    fn note(&self, name: &str, reply: Reply) -> Result<(), Failure> {
        let told = reply.map(|answer| drop(answer.is(if self.person.is_browser { 303 } else { 200 })));
        self.told.borrow_mut().push((name.to_owned(), told));
        told
    }

    /// Takes up an interrupted import if there is one, as its uploader would.
    async fn import(&self, turn: usize) -> Result<(), Failure> {
        let unfinished = "select id from uploads where file_name like 'load-%' and outcome is null";
        let id = match self.server.sql(unfinished).await.pop() {
            Some(id) => id,
            None => {
                let day =
                    chrono::NaiveDate::from_ymd_opt(1990, 1, 1).unwrap() + chrono::Days::new(turn as u64);
                let mut file = "User,Email,Project,Description,Start date,Start time,Duration".to_owned();
                file.extend(
                    (0..ROWS_IN_A_FILE).map(|row| format!("\nNew Person,,A,row {row},{day},,0:01:00")),
                );
                let team = ("team_id", &*self.target);
                let uploaded =
                    self.person.upload("/api/imports/upload", team, "load-hours.csv", file.into()).await?;
                uploaded.ok().location().rsplit('/').next().unwrap().to_owned()
            }
        };
        until("an interrupted import is no longer shown as running", async || {
            let page = self.person.get(&format!("/import/{id}")).await;
            page.is_ok_and(|page| !page.ok().body.contains("Importing…"))
        })
        .await;
        match self.person.post("/api/imports/confirm", &[("id", &id)]).await {
            // A commit whose answer was lost has gone through since.
            Ok(answer) if answer.status == 409 => {
                answer.says("already been imported");
                Err(Failure::MaybeSaved)
            }
            reply => self.note(&id, reply),
        }
    }

    /// A transfer's name is how many the load has made with it, and `undo` before that for its undoing.
    async fn mark_or_undo(&self) -> Result<(), Failure> {
        let made = format!(
            "select case when undone_at is null then id::text else '' end from transfers
             where transferred_at > '{}' order by id",
            self.target
        );
        let made = self.server.sql(&made).await;
        let (name, reply) = match made.last().filter(|id| !id.is_empty()) {
            Some(id) => {
                (format!("undo {}", made.len()), self.person.post("/api/transfers/undo", &[("id", id)]).await)
            }
            None => {
                let page = self.person.get(&format!("/transfer?from={TRANSFERRED_FROM}")).await?.ok();
                if !page.body.contains("/api/transfers/mark") {
                    return Err(Failure::MaybeSaved);
                }
                let shown = page.hidden_fields("/api/transfers/mark");
                let fields: Vec<_> = shown.iter().map(|(name, value)| (&**name, &**value)).collect();
                ((made.len() + 1).to_string(), self.person.post("/api/transfers/mark", &fields).await)
            }
        };
        match reply {
            // Here and above: a commit whose answer was lost has gone through since.
            Ok(answer) if answer.status == 409 => Err(Failure::MaybeSaved),
            reply => self.note(&name, reply),
        }
    }
}
