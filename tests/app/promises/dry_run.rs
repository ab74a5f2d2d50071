//! A database that refuses every commit, so that each form can be sent by each person against the same rows.

use crate::support::{Answer, Client, TestApp};

const WOULD_COMMIT: &str = "This would have been saved.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// It passed both walls, and wrote something.
    Saved,
    /// It was taken, and there was nothing to write.
    Idle,
    Refused(u16),
    Invalid,
    Other(u16),
}

impl Verdict {
    pub fn is_taken(self) -> bool {
        matches!(self, Self::Saved | Self::Idle)
    }

    pub fn of(answer: &Answer) -> Self {
        match answer.status {
            200..=202 => Self::Idle,
            409 if answer.body.contains(WOULD_COMMIT) => Self::Saved,
            403 | 404 => Self::Refused(answer.status),
            422 => Self::Invalid,
            status => Self::Other(status),
        }
    }
}

/// Signs these people in first, since nobody can afterwards.
pub async fn begin<'a>(
    app: &'a TestApp,
    accounts: impl Iterator<Item = &'static str>,
) -> Vec<(&'static str, Client<'a>)> {
    let mut clients = Vec::new();
    for account in accounts {
        clients.push((account, app.sign_in(account).await));
    }
    refuse_commits(app).await;
    clients
}

/// A refusal or an export is still recorded, and an attempt at a password still counted.
pub async fn refuse_commits(app: &TestApp) {
    app.sql(&format!(
        "create function stop_commit() returns trigger language plpgsql as $$
         begin perform refuse(409, '{WOULD_COMMIT}'); end $$;
         do $$ declare name text; begin
             for name in select tablename from pg_tables
                         where schemaname = 'public' and tablename not in ('audit_log', 'attempts') loop
                 execute format('create constraint trigger stop_commit after insert or update or delete on %I
                                 initially deferred for each row execute function stop_commit()', name);
             end loop;
         end $$"
    ))
    .await;
}
