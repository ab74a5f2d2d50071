//! A page's read-only transaction, opened in the same round trip that finds out who is asking.
//!
//! sqlx's own `Transaction` throws away the rows of the statement that begins it, so this one is begun and ended
//! by hand. sqlx doesn't know that it is open, so `begin` on its connection would not give a savepoint.

use futures_util::FutureExt;
use sqlx::{Connection, Executor, PgConnection, Postgres, pool::PoolConnection};

pub(crate) struct PageTransaction {
    /// `None` only while it is being dropped.
    connection: Option<PoolConnection<Postgres>>,
}

impl PageTransaction {
    /// It comes before the `begin` is sent, so that a cancelled request rolls back too.
    pub(super) fn on(connection: PoolConnection<Postgres>) -> Self {
        Self { connection: Some(connection) }
    }

    pub(crate) fn conn(&mut self) -> &mut PgConnection {
        match &mut self.connection {
            Some(connection) => connection,
            None => unreachable!("only `drop` takes the connection"),
        }
    }
}

impl Drop for PageTransaction {
    fn drop(&mut self) {
        if let Some(connection) = self.connection.take() {
            tokio::spawn(roll_back(connection));
        }
    }
}

async fn roll_back(mut connection: PoolConnection<Postgres>) {
    // A cancelled request may have left a statement's answer unread.
    if connection.flush().await.is_err() {
        return connection.close_on_drop();
    }
    // One poll sends it. The pool pings each connection that it takes back, and reads both answers then.
    if connection.execute("rollback").now_or_never().is_some_and(|outcome| outcome.is_err()) {
        connection.close_on_drop();
    }
}
