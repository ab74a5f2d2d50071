//! A made-up firm, dated around today. Each area fills its own tables from a file of SQL.

use anyhow::ensure;
use sqlx::Connection;

use crate::{auth::password, db::Owner, http::Samples};

pub const SAMPLES: Samples = Samples {
    password: "vantage-demo-password",
    accounts: &[
        ("rian@example.com", "Super admin and owner"),
        ("adi@example.com", "Manager of the Studio team"),
        ("manager@example.com", "Manager of the Field team"),
        ("owner@example.com", "Owner"),
        ("admin@example.com", "Admin"),
        ("member@example.com", "Member, reports to Adi"),
        ("executive@example.com", "Executive, reports to Adi"),
        ("ops@example.com", "Operations"),
        ("finance@example.com", "Finance"),
        ("viewer@example.com", "Viewer"),
        ("regulator@example.com", "Regulator"),
        ("outsider@example.com", "Owner of another firm"),
    ],
};

const AREAS: &[&str] = &[
    include_str!("shared.sql"),
    include_str!("people.sql"),
    include_str!("invitations.sql"),
    include_str!("timesheets.sql"),
    include_str!("projects.sql"),
    include_str!("documents.sql"),
    include_str!("tasks.sql"),
    include_str!("calls.sql"),
    include_str!("attendance.sql"),
    include_str!("organization.sql"),
    include_str!("customers.sql"),
    include_str!("jobs.sql"),
    include_str!("invoices.sql"),
    include_str!("glossary.sql"),
    include_str!("scripts.sql"),
    include_str!("sign_on.sql"),
    include_str!("inbox.sql"),
];

/// Each grows its area in proportion to the people and the entries.
const IN_PROPORTION: &[&str] = &[
    include_str!("sample/tasks.sql"),
    include_str!("sample/calls.sql"),
    include_str!("sample/attendance.sql"),
    include_str!("sample/jobs.sql"),
    include_str!("sample/invoices.sql"),
    include_str!("sample/scripts.sql"),
    include_str!("sample/inbox.sql"),
    include_str!("sample/audit.sql"),
];

pub async fn is_demo(owner: &mut Owner) -> sqlx::Result<bool> {
    sqlx::query_scalar("select is_demo from installation").fetch_one(owner.connection()).await
}

/// Fills an empty database, and leaves a demo as it is.
pub async fn fill(owner: &mut Owner) -> anyhow::Result<()> {
    let mut tx = owner.connection().begin().await?;
    let state = sqlx::query_as("select is_demo, exists (select from users) from installation for update");
    let (is_demo, has_users): (bool, bool) = state.fetch_one(&mut *tx).await?;
    if is_demo {
        return Ok(());
    }
    ensure!(
        !has_users,
        "this database holds a real firm, so the demo can't go into it; choose another --data-dir"
    );
    for area in AREAS {
        sqlx::raw_sql(*area).execute(&mut *tx).await?;
    }
    let hash = password::hash(SAMPLES.password).await?;
    sqlx::query("insert into credentials select id, $1 from users").bind(hash).execute(&mut *tx).await?;
    sqlx::raw_sql("update installation set is_demo = true, setup_token_hash = null; analyze")
        .execute(&mut *tx)
        .await?;
    Ok(tx.commit().await?)
}

/// Grows the demo's firm to these sizes, and returns the sizes that it has.
pub async fn grow(owner: &mut Owner, people: i32, entries: i32) -> anyhow::Result<(i64, i64)> {
    ensure!(is_demo(owner).await?, "this is not a demo database, and `sample` grows no other");
    let mut tx = owner.connection().begin().await?;
    sqlx::raw_sql(concat!(include_str!("shared.sql"), include_str!("sample/entries.sql")))
        .execute(&mut *tx)
        .await?;
    let sizes = sqlx::query_as("select * from pg_temp.grow($1, $2)")
        .bind(people)
        .bind(entries)
        .fetch_one(&mut *tx)
        .await?;
    for area in IN_PROPORTION {
        sqlx::raw_sql(*area).execute(&mut *tx).await?;
    }
    tx.commit().await?;
    sqlx::raw_sql("vacuum analyze").execute(owner.connection()).await?;
    Ok(sizes)
}
