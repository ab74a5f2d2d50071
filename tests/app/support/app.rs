use std::{future::pending, time::Duration};

use sqlx::AssertSqlSafe;
use vantage::{
    db::{Db, Identity, Mode},
    http::Settings,
};

use super::{
    Client, Database, Node, PASSWORD,
    cluster::text,
    node::{SERVE, capped},
    rows::Rows,
};

/// A server on its own copy of the demo. Requests and SQL may name rows as `{studio_entry}`: see `rows`.
pub struct TestApp {
    pub url: String,
    pub db: Db,
    pub database_url: String,
    database: Database,
    rows: Rows,
}

impl TestApp {
    pub async fn start() -> Self {
        Self::start_with(Settings::default()).await
    }

    pub async fn start_with(settings: Settings) -> Self {
        Self::serve(Database::demo().await, settings).await
    }

    pub async fn start_on(database: Database) -> Self {
        Self::serve(database, Settings::default()).await
    }

    async fn serve(database: Database, settings: Settings) -> Self {
        let settings = Settings { program: Some(env!("CARGO_BIN_EXE_vantage").into()), ..settings };
        let db = database.location.pool().await.unwrap();
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let router = vantage::app::router(db.clone(), settings, listener.local_addr().unwrap(), None);
        tokio::spawn(vantage::http::serve(listener, router, Duration::from_secs(600), pending()));
        let rows = Rows::load(&mut database.owner().await).await;
        Self { url, db, database_url: database.url.clone(), database, rows }
    }

    /// Requests go to the real binary, which can't allocate more than `bytes`.
    pub async fn start_capped(bytes: usize, processor_seconds: u64) -> (Self, Node) {
        let app = Self::start().await;
        let mut command = capped(bytes, Some(processor_seconds));
        let node = Node::spawn(command.args(SERVE).env("DATABASE_URL", &app.database_url));
        (Self { url: node.url.clone(), ..app }, node)
    }

    pub fn fill(&self, text: &str) -> String {
        self.rows.fill(text)
    }

    pub fn stranger(&self) -> Client<'_> {
        Client::new(self, "127.0.0.1")
    }

    pub async fn sign_in(&self, account: &str) -> Client<'_> {
        let client = self.stranger();
        client.post("/api/sign_in", &format!("email={account}@example.com&password={PASSWORD}")).await.ok();
        client
    }

    /// Rian, viewing as `account`.
    pub async fn view_as(&self, account: &str) -> Client<'_> {
        let rian = self.sign_in("rian").await;
        rian.post("/api/view_as/enter", &format!("user_id={{{account}}}")).await.ok();
        rian
    }

    pub async fn owner(&self) -> vantage::db::Owner {
        self.database.owner().await
    }

    /// Runs SQL as the tables' owner. Columns are joined by `|`, and rows by line breaks.
    pub async fn sql(&self, query: &str) -> String {
        self.database.sql(&self.fill(query)).await
    }

    /// Runs SQL as a person with no guard, and rolls back.
    pub async fn sql_as(&self, account: &str, query: &str) -> sqlx::Result<String> {
        let mut tx = self.begin_as(account).await;
        sqlx::raw_sql(AssertSqlSafe(self.fill(query))).fetch_all(&mut *tx).await.map(text)
    }

    /// Each (who, statement) must be refused by the database, or return no row.
    pub async fn refuses_sql(&self, statements: &[(&str, &str)]) {
        for (account, statement) in statements {
            assert!(
                !super::gets_through(self, account, statement).await,
                "{account} got through: {statement}"
            );
        }
    }

    /// Returns once some statement waits for a lock.
    pub async fn until_blocked(&self) {
        let waiting = "select count(*) > 0 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
        self.until(waiting, "t").await;
    }

    /// Returns once `query` gives `expected`.
    pub async fn until(&self, query: &str, expected: &str) {
        for _ in 0..1000 {
            if self.sql(query).await == expected {
                return;
            }
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
        panic!("`{query}` never gave {expected}");
    }

    /// The stored sums that differ from a fresh count of the entries, a line each.
    pub async fn wrong_entry_totals(&self) -> String {
        self.sql(
            "select concat_ws(' ', team_id, uploader_id, date)
             from (select org_id, team_id, uploader_id, date, entries, seconds, billable_seconds, waiting_seconds
                   from entry_totals
                   union all
                   select org_id, team_id, case when import_id is not null then created_by end, date, -1, -seconds,
                          -seconds * (billable is true)::int, -seconds * (transfer_id is null)::int
                   from entries) both_ways
             group by org_id, team_id, uploader_id, date
             having (sum(entries), sum(seconds), sum(billable_seconds), sum(waiting_seconds)) <> (0, 0, 0, 0)",
        )
        .await
    }

    pub async fn begin_as(&self, account: &str) -> sqlx::Transaction<'static, sqlx::Postgres> {
        let ids = self
            .sql(&format!("select id, organization_for(u, null) from users u where id = '{{{account}}}'"))
            .await;
        let (user, org) = ids.split_once('|').unwrap();
        let user_id = user.parse().unwrap();
        let identity = Identity { user_id, real_user_id: user_id, org_id: org.parse().ok(), view_id: None };
        self.db.begin(identity, Mode::ReadWrite).await.unwrap()
    }

    /// `scope` is `own`, `team`, `all` or `none`.
    pub async fn set_override(&self, account: &str, permission: &str, scope: &str) {
        self.sql(&format!(
            "insert into overrides (org_id, user_id, permission, scope)
             values ('{{firm}}', '{{{account}}}', '{permission}', nullif('{scope}', 'none')::scope)
             on conflict (org_id, user_id, permission) do update set scope = excluded.scope"
        ))
        .await;
    }

    /// Leaves the first wall standing alone.
    pub async fn disable_row_security(&self) {
        let statements = self
            .sql("select format('alter table %I disable row level security;', tablename) from pg_tables where schemaname = 'public'")
            .await;
        self.sql(&statements).await;
        self.sql("alter table entries disable trigger check_transferred, disable trigger check_handover")
            .await;
    }

    /// Leaves the second wall standing alone: the server is told that everyone is a super admin, and that no
    /// token is cut or read-only, while each transaction still runs as the person and their token.
    pub async fn deceive_guards(&self) {
        self.sql(
            "alter function resolve_session rename to resolve_honestly;
             create function resolve_session(hash bytea, view_as uuid) returns jsonb language sql security definer
             return resolve_honestly(hash, view_as) || jsonb_build_object(
                 'is_super_admin', true, 'grants', (select jsonb_object_agg(key, 'all') from permissions));
             alter function resolve_token rename to resolve_token_honestly;
             create function resolve_token(hash bytea) returns jsonb language sql security definer
             return (select honest || jsonb_build_object(
                         'is_super_admin', true, 'grants', (select jsonb_object_agg(key, 'all') from permissions),
                         'token', honest -> 'token' || '{\"is_cut\": false, \"is_read_only\": false}')
                     from resolve_token_honestly(hash) honest)",
        )
        .await;
    }

    /// So that reading, which records exports and refusals, does not change the audit log's own pages.
    pub async fn stop_recording_events(&self) {
        self.sql("create or replace function record_event(event text, what text, details jsonb) returns void language sql as ''")
            .await;
        self.sql("create or replace function note_view_page(org uuid, view uuid, opened text, downloaded text) returns void language sql as ''")
            .await;
    }

    /// Goes up with every change of any row.
    pub async fn changes(&self) -> String {
        self.sql("select count(*) from audit_log where action in ('insert', 'update', 'delete', 'password_changed')").await
    }
}
