//! Everything about a database but its firms' rows.

use std::collections::BTreeSet;

use sqlx::{Connection, PgConnection};

pub async fn describe(url: &str) -> BTreeSet<String> {
    let mut connection = PgConnection::connect(url).await.unwrap();
    let lines = sqlx::query_scalar(include_str!("schema.sql")).fetch_all(&mut connection).await.unwrap();
    lines.into_iter().collect()
}

pub async fn assert_same(one: &str, other: &str) {
    let (one, other) = (describe(one).await, describe(other).await);
    assert!(one.len() > 1000);
    assert_eq!(one.symmetric_difference(&other).collect::<Vec<_>>(), [] as [&String; 0]);
}
