//! The ways to put a question to the product: a request, raw SQL, and the "Why?" page.

use sha2::{Digest, Sha256};
use sqlx::{AssertSqlSafe, Postgres, Row as _, Transaction};
use tower_sessions::session::Id as SessionId;
use vantage::db::{Identity, Mode, Owner};

use super::{
    generate::Generated,
    rules::{
        holdings::Id,
        person::Me,
        rows::{Row, Rows},
        tokens::Token,
        visibility::TABLES,
    },
};
use crate::support::{Answer, Client, TestApp};

/// Each table, with SQL for a row's key and for its facts: the columns that are ids, and those of its state.
const COLUMNS: &str = "
    select c.relname,
           (select 'concat_ws('' '', ' || string_agg(quote_ident(attname), ', ' order by attnum) || ')' from pg_attribute
            where attrelid = c.oid and attnum = any (i.indkey)),
           (select 'concat_ws(''&'', ' || string_agg(format('%L || %I', attname || '=', attname), ', ') || ')' from pg_attribute
            where attrelid = c.oid and (atttypid = 'uuid'::regtype or (c.relname, attname) = ('roles', 'name')
               or attname in ('status', 'role', 'version', 'latest', 'actual', 'estimate', 'is_archived', 'is_current', 'is_shared',
                              'deleted_at', 'ended_at', 'reversed_at', 'is_deposit', 'is_credited', 'is_overpaid',
                              'is_unreviewed', 'is_open_to_all', 'permission', 'scope', 'subject')))
    from pg_class c join pg_index i on i.indrelid = c.oid and i.indisprimary
    where c.relnamespace = 'public'::regnamespace";

pub struct Product<'a> {
    app: &'a TestApp,
    client: Client<'a>,
    owner: Owner,
    facts_query: String,
    sign_ins: String,
    pub keys_query: String,
    org: Id,
    super_admin: Id,
    neighbours: Vec<Id>,
}

/// A person's own sign-in, or the one in which the super admin views as them.
fn session(person: &str, is_view: bool) -> SessionId {
    SessionId(i128::from(person[24..].parse::<i64>().unwrap()) * 2 + i128::from(is_view))
}

/// SQL that does `enable` or `disable` to every trigger.
pub async fn switch_triggers(app: &TestApp, switch: &str) -> String {
    let each = format!("format('alter table %I {switch} trigger user;', tablename)");
    app.sql(&format!("select {each} from pg_tables where schemaname = 'public'")).await
}

impl<'a> Product<'a> {
    /// Rows go in with the triggers off, so that they can be in any state and anyone's.
    pub async fn holding(app: &'a TestApp, world: &Generated) -> Self {
        let (mut sign_ins, mut tokens) = (String::new(), String::new());
        for person in world.org.users.keys() {
            for (is_view, user) in [(false, person), (true, &world.super_admin)] {
                let hash = hex::encode(Sha256::digest(session(person, is_view).0.to_le_bytes()));
                sign_ins += &format!(
                    "insert into sessions (token_hash, user_id, org_id, expires_at)
                     values ('\\x{hash}', '{user}', '{}', now() + interval '1 day') on conflict do nothing;",
                    world.org.id
                );
            }
        }
        for person in world.org.members.keys() {
            for token in [Token::Whole, Token::Cut] {
                let (org, id, secret) = (&world.org.id, token.id(person), token.secret(person));
                let chosen =
                    token.chosen(person).map_or("null".into(), |keys| format!("'{{{}}}'", keys.join(",")));
                tokens += &format!(
                    "insert into tokens values ('{org}', '{id}', '{person}', 'T', {chosen}, false, 'infinity');
                     insert into token_secrets values ('{org}', '{id}', sha256('{secret}'), '');"
                );
            }
        }
        sign_ins += "update tokens set revoked_at = null where revoked_at is not null";
        let sql = [
            switch_triggers(app, "disable").await,
            world.sql.clone(),
            tokens,
            switch_triggers(app, "enable").await,
        ]
        .concat();
        let mut owner = app.owner().await;
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(owner.connection()).await.unwrap();

        app.sql("select note_all_access_facts(); call rebuild_entry_totals()").await;

        let (mut facts, mut keys) = (vec![], vec![]);
        let users = world.org.users.keys().cloned().collect::<Vec<_>>().join("', '");
        let orgs = format!("{}', '{}", world.org.id, world.neighbour);
        for line in app.sql(COLUMNS).await.lines() {
            let [table, key, fields] = line.splitn(3, '|').collect::<Vec<_>>()[..] else { unreachable!() };
            let (column, ids) = match table {
                _ if !TABLES.iter().any(|(modelled, _)| *modelled == table) => continue,
                "users" => ("id", &users),
                "pictures" => ("user_id", &users),
                "organizations" => ("id", &orgs),
                _ => ("org_id", &orgs),
            };
            // The first request in a view tells its person, whatever the step.
            let rows =
                if table == "notices" { "(select * from notices where subject <> 'views') n" } else { table };
            facts.push(format!("select '{table}', {key}, {fields} from {rows} where {column} in ('{ids}')"));
            keys.push(format!("select '{table} ' || {key} from {rows}"));
        }
        Self {
            app,
            client: app.stranger(),
            owner,
            facts_query: facts.join(" union all "),
            sign_ins,
            keys_query: keys.join(" union all "),
            org: world.org.id.clone(),
            super_admin: world.super_admin.clone(),
            neighbours: world.neighbours.clone(),
        }
    }

    /// Read as the tables' owner. Everyone also gets back the sign-in and tokens that a deactivation may have ended.
    pub async fn facts(&mut self) -> Rows {
        sqlx::raw_sql(AssertSqlSafe(self.sign_ins.as_str())).execute(self.owner.connection()).await.unwrap();
        let query = sqlx::query(AssertSqlSafe(self.facts_query.as_str()));
        let mut rows = Rows::default();
        for found in query.fetch_all(self.owner.connection()).await.unwrap() {
            let pairs = found.get::<&str, _>(2).split('&').filter_map(|pair| pair.split_once('='));
            let fields = pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
            let row = Row { table: found.get(0), key: found.get(1), fields };
            rows.0.entry(row.table.clone()).or_default().push(row);
        }
        rows.0.values_mut().for_each(|table| table.sort_by(|a, b| a.key.cmp(&b.key)));
        rows
    }

    /// Whether this person's requests are made in the organization, and not refused or made next door.
    pub fn works_here(&self, me: &Me) -> bool {
        let is_next_door = !me.is_inside() && self.neighbours.iter().any(|id| id == me.id);
        me.org.users[me.id].is_active && (me.is_viewed_as || !is_next_door)
    }

    /// Someone with no active membership anywhere is not signed in, whatever cookie they have.
    pub fn is_shut_out(&self, me: &Me) -> bool {
        let works_somewhere = me.is_inside() || self.neighbours.iter().any(|id| id == me.id);
        !(me.is_viewed_as || me.org.users[me.id].is_active && works_somewhere)
    }

    async fn send_as(&self, person: &str, is_view: bool, request: &str) -> Answer {
        self.client.set_cookie("vantage_session", &session(person, is_view).to_string());
        self.client.set_cookie("view_as_user_id", if is_view { person } else { "; Max-Age=0" });
        send_by(&self.client, request).await
    }

    pub async fn send(&self, me: &Me<'_>, request: &str) -> Answer {
        match me.token {
            Some(token) => send_by(&self.client.with_token(&token.secret(me.id)), request).await,
            None => self.send_as(me.id, me.is_viewed_as, request).await,
        }
    }

    /// The page's verdict, or none if it can't be asked that.
    pub async fn why(&self, person: &str, question: &str) -> Option<String> {
        let request = format!("GET /settings/access/why?person={person}&{question}");
        let page = self.send_as(&self.super_admin, false, &request).await;
        let main = page.main();
        let start = main.find("Not allowed:").or(main.find("Allowed:"))?;
        Some(main[start..].split('<').next().unwrap().to_owned())
    }

    pub async fn begin(&self, me: &Me<'_>) -> Transaction<'static, Postgres> {
        let real_user = if me.is_viewed_as { &self.super_admin } else { me.id };
        let identity = Identity {
            user_id: me.id.parse().unwrap(),
            real_user_id: real_user.parse().unwrap(),
            org_id: self.org.parse().ok(),
            view_id: me.is_viewed_as.then(uuid::Uuid::max),
        };
        let token = me.token.map(|token| token.id(me.id).parse().unwrap());
        self.app.db.begin_with_token(identity, token, Mode::ReadWrite).await.unwrap()
    }

    /// How many rows a statement touches with no guard before it. It is rolled back.
    pub async fn touches(&self, me: &Me<'_>, sql: &str) -> sqlx::Result<u64> {
        let mut tx = self.begin(me).await;
        let result = sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut *tx).await;
        tx.rollback().await.unwrap();
        result.map(|done| done.rows_affected())
    }
}

async fn send_by(client: &Client<'_>, request: &str) -> Answer {
    match request.strip_prefix("UPLOAD ").and_then(|rest| rest.split_once(' ')) {
        Some((path, fields)) if path.contains("scripts") => {
            client.upload(path, fields, "s.txt", b"word".into()).await
        }
        _ => client.send(request).await,
    }
}

/// As opposed to a statement that fails by accident. 23503: a key names no row of this organization.
pub fn is_refusal(error: &sqlx::Error) -> bool {
    let code = error.as_database_error().and_then(|error| error.code()).unwrap_or_default();
    ["42501", "23503"].contains(&&*code) || code.starts_with("VT")
}
