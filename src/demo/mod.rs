//! A made-up firm, dated around today. Each feature fills its own tables from files of SQL.

use anyhow::ensure;
use sqlx::{AssertSqlSafe, Connection};

use crate::{auth::password, db::Owner, feature::registered, http::Samples};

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

const HELPERS: &str = include_str!("shared.sql");

pub async fn is_demo(owner: &mut Owner) -> sqlx::Result<bool> {
    sqlx::query_scalar!("select is_demo from installation").fetch_one(owner.connection()).await
}

/// Fills an empty database, and leaves a demo as it is.
pub async fn fill(owner: &mut Owner) -> anyhow::Result<()> {
    let mut tx = owner.connection().begin().await?;
    let state = sqlx::query!(
        r#"select is_demo, exists (select from users) as "has_users!" from installation for update"#
    )
    .fetch_one(&mut *tx)
    .await?;
    if state.is_demo {
        return Ok(());
    }
    ensure!(
        !state.has_users,
        "this database holds a real firm, so the demo can't go into it; choose another --data-dir"
    );
    sqlx::raw_sql(HELPERS).execute(&mut *tx).await?;
    sqlx::raw_sql(include_str!("people.sql")).execute(&mut *tx).await?;
    for script in registered(|feature| feature.demo) {
        sqlx::raw_sql(*script).execute(&mut *tx).await?;
    }
    let hash = password::hash(SAMPLES.password).await?;
    sqlx::query!("insert into credentials select id, $1 from users", hash).execute(&mut *tx).await?;
    sqlx::raw_sql("update installation set is_demo = true, setup_token_hash = null; analyze")
        .execute(&mut *tx)
        .await?;
    Ok(tx.commit().await?)
}

/// Grows the demo's firm to these sizes, and returns the sizes that it has.
pub async fn grow(owner: &mut Owner, people: i32, entries: i32) -> anyhow::Result<(i64, i64)> {
    ensure!(is_demo(owner).await?, "this is not a demo database, and `sample` grows no other");
    let mut tx = owner.connection().begin().await?;
    sqlx::raw_sql(HELPERS).execute(&mut *tx).await?;
    // The features' files read the sizes from this table, and run as the firm's owner.
    let start = format!(
        "create temporary table wanted_sizes on commit drop as
         select {people} as people, {entries} as entries;
         select pg_temp.be('owner')"
    );
    sqlx::raw_sql(AssertSqlSafe(start)).execute(&mut *tx).await?;
    for script in registered(|feature| feature.sample) {
        sqlx::raw_sql(*script).execute(&mut *tx).await?;
    }
    let sizes = sqlx::query!(
        r#"select (select count(*) from memberships where org_id = firm) as "people!",
                  (select count(*) from entries where org_id = firm) as "entries!"
           from users u, organization_for(u, null) firm
           where email = 'owner@example.com'"#
    )
    .fetch_one(&mut *tx)
    .await?;
    // The new records are dated in the past, so the old seals would call them slipped in.
    let unseal = "select pg_advisory_xact_lock(hashtextextended('sealing', 0)); delete from audit_seals";
    sqlx::raw_sql(unseal).execute(&mut *tx).await?;
    tx.commit().await?;
    while sqlx::query_scalar!(r#"select seal_audit_log() as "more!""#).fetch_one(owner.connection()).await? {}
    sqlx::raw_sql("vacuum analyze").execute(owner.connection()).await?;
    Ok((sizes.people, sizes.entries))
}
