//! Holds the product's answers against the model's. Each function gives what differs.

use std::collections::BTreeSet;

use sqlx::AssertSqlSafe;

use super::{
    choose::{deciding, status},
    product::{Product, is_refusal},
    rules::{
        catalogue::Grants,
        holdings::{Organization, Role, Seat, TODAY},
        person::Me,
        rows::{Row, Rows},
    },
    step::Step,
};
use crate::support::TestApp;

/// The tables whose rows "Why?" can be asked about.
const EXPLAINED: [&str; 16] = [
    "entries",
    "imports",
    "teams",
    "projects",
    "documents",
    "tasks",
    "calls",
    "attendance",
    "attendance_corrections",
    "customers",
    "proformas",
    "job_orders",
    "invoices",
    "scripts",
    "review_reports",
    "glossary_terms",
];

const ATTRIBUTION: [&str; 7] =
    ["created_by", "author_id", "imported_by", "uploaded_by", "decided_by", "analyzed_by", "generated_by"];

pub async fn database(product: &Product<'_>, step: &Step<'_>, is_allowed: bool) -> Option<String> {
    match product.touches(step.me, &step.fill(step.action.sql)).await {
        Ok(rows) => ((rows > 0) != is_allowed).then(|| format!("the database touched {rows} rows")),
        Err(error) => (is_allowed || !is_refusal(&error)).then(|| format!("the database said: {error}")),
    }
}

/// With whether the request went through.
pub async fn request(product: &Product<'_>, step: &Step<'_>, expected: u16) -> (bool, Option<String>) {
    let answer = product.send(step.me, &step.fill(step.action.request)).await;
    let status = if answer.status == 201 { 200 } else { answer.status };
    if product.is_shut_out(step.me) {
        let is_sent_to_sign_in =
            status == 401 || status == 303 && answer.header("location").starts_with("/sign-in");
        return (false, (!is_sent_to_sign_in).then(|| format!("someone who is shut out got {status}")));
    }
    let said = || answer.text().chars().take(200).collect::<String>();
    (
        status == 200,
        (status != expected).then(|| format!("the request got {status}, not {expected}: {}", said())),
    )
}

/// Asks about the row if it can, and else about a permission that decides the step.
pub async fn explanation(product: &Product<'_>, step: &Step<'_>) -> Option<String> {
    let Step { me, row, .. } = *step;
    // The page knows members, not tokens, and a super admin only with their powers.
    if me.token.is_some()
        || !me.org.members.contains_key(me.id)
        || me.is_super != me.org.users[me.id].is_super_admin
    {
        return None;
    }
    let (checks, asked) = deciding(step);
    let is_explained = EXPLAINED.contains(&&*row.table) && me.is_here(row) && !row.has("deleted_at");
    let (question, is_allowed, ending) = if is_explained && (status(&checks) == 404 || step.number % 2 == 0) {
        (format!("row={}", row.id()), me.sees(row), String::new())
    } else {
        let permission = asked.iter().nth(step.number as usize % asked.len().max(1))?;
        let scope = me.grants.get(permission).map(|scope| format!("({})", scope.word()));
        (format!("permission={permission}"), scope.is_some(), scope.unwrap_or_default())
    };
    let verdict = product.why(me.id, &question).await;
    let agrees = verdict
        .as_ref()
        .is_some_and(|said| said.starts_with("Allowed") == is_allowed && said.ends_with(&ending));
    (!agrees).then(|| format!("asked {question}, “Why?” said {verdict:?}"))
}

fn difference(what: &str, product: BTreeSet<String>, model: BTreeSet<String>) -> Option<String> {
    let only = |these: &BTreeSet<String>, those| these.difference(those).take(8).cloned().collect::<Vec<_>>();
    (product != model).then(|| {
        format!(
            "{what}: only in the product {:?}, only in the model {:?}",
            only(&product, &model),
            only(&model, &product)
        )
    })
}

async fn lines(product: &Product<'_>, me: &Me<'_>, query: &str) -> BTreeSet<String> {
    let mut tx = product.begin(me).await;
    let lines: Vec<String> = sqlx::query_scalar(AssertSqlSafe(query)).fetch_all(&mut *tx).await.unwrap();
    tx.rollback().await.unwrap();
    lines.into_iter().collect()
}

pub async fn grants(product: &Product<'_>, me: &Me<'_>) -> Option<String> {
    let model: BTreeSet<_> = me.grants.iter().map(|(key, scope)| format!("{key} {}", scope.word())).collect();
    let in_sql = lines(product, me, "select permission || ' ' || scope from get_my_permissions()").await;
    let answer = product.send(me, "GET /api/v1/me").await;
    let over_http = if product.is_shut_out(me) {
        (answer.status != 401).then(|| "a deactivated person is signed in".to_owned())
    } else if product.works_here(me) {
        let json = answer.ok().json();
        let held = json["permissions"].as_object().unwrap_or_else(|| panic!("{json}")).iter();
        let held = held.map(|(key, scope)| format!("{key} {}", scope.as_str().unwrap())).collect();
        difference("/api/v1/me", held, model.clone())
    } else {
        None
    };
    difference("get_my_permissions()", in_sql, model).or(over_http)
}

pub async fn visible_rows(product: &Product<'_>, me: &Me<'_>) -> Option<String> {
    let seen = me.rows.0.values().flatten().filter(|row| me.sees(row));
    let mut model: BTreeSet<_> = seen.map(|row| format!("{} {}", row.table, row.key)).collect();
    model.extend(me.holds("audit.view").then(|| format!("audit_log {}", me.org.id)));
    model.extend(me.is_inside().then(|| "the catalogue".to_owned()));
    let query = format!(
        "{} union all select distinct concat('audit_log ', org_id) from audit_log union all select 'the catalogue'
         where exists (select from permissions union all select from built_in_roles union all select from built_in_grants)",
        product.keys_query
    );
    difference("visible rows", lines(product, me, &query).await, model)
}

/// What the model had everyone hold, as `person permission scope`.
pub fn held_by_all(org: &Organization) -> BTreeSet<String> {
    let held = org.users.iter().filter(|(_, user)| user.is_active).flat_map(|(id, user)| {
        let grants =
            org.held(id, user.is_super_admin, TODAY).into_iter().filter(|(key, _)| !org.is_switched_off(key));
        grants.map(move |(key, scope)| format!("{id} {key} {}", scope.word()))
    });
    held.collect()
}

/// Asks the history of access about a moment that has since passed.
pub async fn past(app: &TestApp, org: &Organization, moment: &str, held: BTreeSet<String>) -> Option<String> {
    let people = Vec::from_iter(org.users.keys().cloned()).join(",");
    let query = format!(
        "select concat_ws(' ', person, permission, scope)
         from unnest('{{{people}}}'::uuid[]) person, past_grants('{}', person, '{moment}', null)",
        org.id
    );
    difference("the history of access", app.sql(&query).await.lines().map(str::to_owned).collect(), held)
}

/// After a write: new rows are the effective user's, and project roles are what the model carried forward.
pub fn outcome(actor: &str, before: &Rows, after: &Rows, org: &mut Organization) -> Option<String> {
    let is_new = |row: &&Row| before.of(&row.table).binary_search_by(|old| old.key.cmp(&row.key)).is_err();
    for row in after.0.values().flatten().filter(is_new) {
        if row.table == "projects" {
            org.seats.insert((row.id().to_owned(), actor.to_owned()), Seat::Admin);
        }
        if row.table == "roles" {
            org.roles.insert(row.id().to_owned(), Role { built_in: None, grants: Grants::new() });
        }
        if ATTRIBUTION.iter().any(|field| row.has(field) && row.get(field) != actor) {
            return Some(format!("a new row is someone else's: {row:?}"));
        }
    }
    let stored = after.naming("project_members", "org_id", &org.id).into_iter();
    let stored = stored.map(|row| ["project_id", "user_id", "role"].map(|field| row.get(field)).join(" "));
    let carried =
        org.seats.iter().map(|((project, person), seat)| format!("{project} {person} {}", seat.word()));
    difference("project roles", stored.collect(), carried.collect())
}
