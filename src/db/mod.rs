//! PostgreSQL. The pool is private: features get a transaction that acts as someone, or a named function.

pub mod backup;
mod call;
mod embedded;
mod lock;
mod migrations;
mod owner;
mod page_transaction;
mod paging;
mod patterns;
mod pool;
mod programs;
mod rules;
mod upgrade;
mod watchdog;

pub use call::Call;
pub use embedded::Embedded;
pub use lock::Holder;
pub use owner::{Location, Owner, plain_message};
pub(crate) use page_transaction::PageTransaction;
pub use paging::Paged;
pub use patterns::{MATCHES, any_spelling, containing, for_an_index};
pub use pool::{Db, Identity, Mode, Tx, WriteSlot};
pub(crate) use rules::RULES;
pub use rules::{RuleFile, RuleScript, RuleSource, Rules, quote_literal};

use crate::error::{AppError, Result};

/// Ends a query whose rows are sent on as they come. It is no limit, but the planner can't know that, and so prefers
/// a plan that gives its first rows soon to one that sorts them all.
pub const FIRST_ROWS_SOON: &str = " limit (select null::bigint)";

/// A write that touches fewer rows than its guard approved must not pass for a success.
pub fn expect_rows(result: sqlx::postgres::PgQueryResult, expected: usize) -> Result<()> {
    if result.rows_affected() == expected as u64 { Ok(()) } else { Err(AppError::changed_meanwhile()) }
}

/// Joins fixed pieces into one statement. They are `'static`, so nothing that a person typed can be one.
pub fn sql<const N: usize>(pieces: [&'static str; N]) -> sqlx::AssertSqlSafe<String> {
    sqlx::AssertSqlSafe(pieces.join(" "))
}

/// One value of each row, to bind as an array for `unnest`.
pub fn column<'a, Row, T>(rows: &'a [Row], value: impl Fn(&'a Row) -> T) -> Vec<T> {
    rows.iter().map(value).collect()
}

// A path that an earlier release offered.
#[doc(hidden)]
pub type Query<'a> = sqlx::query::Query<'a, sqlx::Postgres, sqlx::postgres::PgArguments>;
