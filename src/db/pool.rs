use std::{sync::Arc, time::Duration};

use anyhow::ensure;
use sqlx::{
    AssertSqlSafe, Connection, Executor, PgConnection, PgPool, Postgres, Row, Transaction,
    postgres::{PgConnectOptions, PgPoolOptions, PgRow},
};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use uuid::Uuid;

use super::{Call, PageTransaction, watchdog::Watchdog};
use crate::{
    error::{AppError, Result},
    faults::Fault,
    limits::WaitQueue,
};

const CONNECTIONS: u32 = 16;
/// Only so many of them serve saves, which can wait for locks. The rest are always left for reading.
const MOST_WRITING: usize = 10;
const LONGEST_WAIT_TO_WRITE: Duration = Duration::from_secs(20);
const LOCK_LIMIT: &str = "5s";
/// For each statement of a page, and for any other, which may be a large export or transfer.
const PAGE_LIMIT: &str = "30s";
const STATEMENT_LIMIT: &str = "10min";

pub type Tx = Transaction<'static, Postgres>;

/// Held for as long as a transaction that saves something.
pub type WriteSlot = OwnedSemaphorePermit;

/// Whom a transaction runs as. Row policies, attribution and the audit log all read it.
#[derive(Clone, Copy, Debug)]
pub struct Identity {
    pub user_id: Uuid,
    pub real_user_id: Uuid,
    pub org_id: Option<Uuid>,
    pub view_id: Option<Uuid>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    ReadOnly,
    ReadWrite,
}

#[derive(Clone, Debug)]
pub struct Db {
    pool: PgPool,
    /// Of those who wait for a connection.
    queue: Arc<WaitQueue>,
    /// What requests run as. It owns nothing and can't bypass row security.
    role: Arc<str>,
    write_slots: Arc<Semaphore>,
    watchdog: Arc<Watchdog>,
    /// The request that this handle works for.
    request: Option<Uuid>,
}

impl Db {
    pub(super) async fn connect(options: PgConnectOptions) -> anyhow::Result<Self> {
        let pool = PgPoolOptions::new()
            .max_connections(CONNECTIONS)
            .acquire_timeout(Duration::from_secs(5))
            .after_connect(|connection, _| Box::pin(learn_types(connection)))
            // A connection is checked when it is returned; one that has rested is checked again.
            .test_before_acquire(false)
            .before_acquire(|connection, meta| {
                Box::pin(async move {
                    if meta.idle_for > Duration::from_secs(1) {
                        connection.ping().await?;
                    }
                    Ok(true)
                })
            })
            .connect_with(options.clone())
            .await?;
        let role: String = sqlx::raw_sql("select app_role()").fetch_one(&pool).await?.try_get(0)?;
        let db = Self {
            pool,
            queue: Arc::new(WaitQueue::of_at_most(200)),
            role: role.into(),
            write_slots: Arc::new(Semaphore::new(MOST_WRITING)),
            watchdog: Arc::new(Watchdog::new(options)),
            request: None,
        };
        db.check_role().await?;
        Ok(db)
    }

    async fn check_role(&self) -> anyhow::Result<()> {
        let is_unchecked = sqlx::query_scalar!(
            r#"select rolsuper or rolbypassrls or exists (
                          select from pg_class c
                          where c.relnamespace = 'public'::regnamespace and c.relkind = 'r'
                            and pg_has_role(r.oid, c.relowner, 'usage')) as "is_unchecked!"
               from pg_roles r
               where rolname = $1"#,
            &*self.role
        )
        .fetch_one(&mut *self.begin_reading().await?)
        .await?;
        ensure!(
            !is_unchecked,
            "the database role {} can bypass row security; \
             it must own no table and be NOSUPERUSER NOBYPASSRLS",
            self.role
        );
        Ok(())
    }

    /// Opens a transaction as `identity`, in one round trip. Everything it sets is local to the
    /// transaction, so nothing stays on a pooled connection.
    pub async fn begin(&self, identity: Identity, mode: Mode) -> Result<Tx> {
        self.begin_with_token(identity, None, mode).await
    }

    /// The database then cuts what `identity` holds down to what was chosen for the token.
    pub async fn begin_with_token(
        &self,
        identity: Identity,
        token_id: Option<Uuid>,
        mode: Mode,
    ) -> Result<Tx> {
        let Identity { user_id, real_user_id, org_id, view_id } = identity;
        let [org_id, view_id, token_id] =
            [org_id, view_id, token_id].map(|id| id.map(|id| id.to_string()).unwrap_or_default());
        // Only UUIDs are interpolated.
        let settings = format!(
            "set local vantage.user_id = '{user_id}'; set local vantage.real_user_id = '{real_user_id}'; \
             set local vantage.org_id = '{org_id}'; set local vantage.view_id = '{view_id}'; \
             set local vantage.token_id = '{token_id}'"
        );
        self.begin_with(mode, &settings).await
    }

    /// A read-only transaction with no identity.
    pub async fn begin_reading(&self) -> Result<Tx> {
        self.start(self.opening(Mode::ReadOnly, PAGE_LIMIT, "")).await
    }

    /// Opens a page's transaction, and has `resolve_session` give it its identity. The inner result is that
    /// function's: a row with the effective user as JSON, or with null.
    pub(crate) async fn begin_page(
        &self,
        session_hash: &[u8],
        view_as: Option<Uuid>,
    ) -> Result<sqlx::Result<(PageTransaction, PgRow)>> {
        // Several statements in one message can have no parameters. Only hex digits and a UUID are interpolated.
        let view_as = view_as.map_or("null".to_owned(), |id| format!("'{id}'"));
        let resolve = format!("select resolve_session(E'\\\\x{}', {view_as})", hex::encode(session_hash));
        let statements = AssertSqlSafe(self.opening(Mode::ReadOnly, PAGE_LIMIT, &resolve));
        let mut transaction = PageTransaction::on(self.wait_for(self.pool.acquire()).await??);
        let row = transaction.conn().fetch_one(statements).await;
        Ok(row.map(|row| (transaction, row)))
    }

    pub(super) async fn begin_with(&self, mode: Mode, settings: &str) -> Result<Tx> {
        self.start(self.opening(mode, STATEMENT_LIMIT, settings)).await
    }

    async fn start(&self, opening: String) -> Result<Tx> {
        Ok(self.wait_for(self.pool.begin_with(AssertSqlSafe(opening))).await??)
    }

    /// The statements that begin a transaction. `time_limit` is for each statement in it.
    fn opening(&self, mode: Mode, time_limit: &str, then: &str) -> String {
        let mode = if mode == Mode::ReadOnly { "read only" } else { "read write" };
        let name = self.request.map_or("vantage".to_owned(), |request| self.watchdog.name_of(request));
        // JIT compiling the policies' sub-plans costs more than it saves.
        format!(
            "begin {mode}; set local role {}; set local jit = off; set local application_name = '{name}'; \
             set local lock_timeout = '{LOCK_LIMIT}'; set local statement_timeout = '{time_limit}'; {then}",
            self.role
        )
    }

    /// Take one before a transaction that saves.
    pub async fn write_slot(&self) -> Result<WriteSlot> {
        let slot = tokio::time::timeout(LONGEST_WAIT_TO_WRITE, self.write_slots.clone().acquire_owned());
        self.wait_for(slot).await?.map_err(|_| AppError::Busy)?.map_err(AppError::internal)
    }

    /// A wait that goes on has the watchdog free connections that are stuck behind a lock.
    async fn wait_for<T>(&self, wanted: impl Future<Output = T>) -> Result<T> {
        let mut waiting = std::pin::pin!(self.queue.wait_for(wanted));
        loop {
            match tokio::time::timeout(Duration::from_millis(300), &mut waiting).await {
                Ok(outcome) => return outcome,
                Err(_) => self.watchdog.clone().make_room(),
            }
        }
    }

    /// The same pool, for one request. Its transactions carry the request's id in `pg_stat_activity`.
    pub fn for_request(&self, id: Uuid) -> Self {
        Self { request: Some(id), ..self.clone() }
    }

    /// Cancels the statements that this handle's request has left running.
    pub fn cancel_request(&self) {
        if let Some(request) = self.request {
            self.watchdog.clone().cancel(request);
        }
    }

    /// Gives `work` up if the database stops answering altogether. Its own time limits don't fire then.
    pub async fn unless_frozen<T>(&self, work: impl Future<Output = T>) -> Result<T> {
        tokio::select! {
            biased;
            outcome = work => Ok(outcome),
            () = self.watchdog.until_frozen() => Err(AppError::fault(Fault::DatabaseAway, "it has stopped answering")),
        }
    }

    /// The connections that are open, those of them that are idle, and how many requests wait for one.
    pub fn load(&self) -> [usize; 3] {
        [self.pool.size() as usize, self.pool.num_idle(), self.queue.length()]
    }

    /// Calls a named `SECURITY DEFINER` function with no identity: the only way to the database before
    /// sign-in.
    pub fn call(&self, function: &'static str) -> Call<'_> {
        Call::new(self, function)
    }

    pub async fn close(&self) {
        self.pool.close().await;
    }
}

/// With its statement cache off, sqlx 0.9.1 loses the statement in hand when it first meets one of our types.
/// So a connection meets them all at its start.
async fn learn_types(connection: &mut PgConnection) -> sqlx::Result<()> {
    let mut tx = connection.begin().await?;
    let nulls = sqlx::query_scalar!(
        r#"select string_agg(format('null::%1$s, null::%1$s[]', oid::regtype), ', ') as "nulls!"
           from pg_type
           where typnamespace = 'public'::regnamespace and typtype in ('e', 'd')"#
    );
    let nulls = nulls.fetch_one(&mut *tx).await?;
    if tx.cached_statements_size() == 0 {
        sqlx::query(AssertSqlSafe(format!("select {nulls}"))).persistent(false).execute(&mut *tx).await?;
    }
    tx.commit().await
}
