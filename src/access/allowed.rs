//! Proof that an action on a row has been authorized. A guard makes it, and the store's write demands it.

use std::{marker::PhantomData, ops::Deref};

use uuid::Uuid;

use super::{Acting, EffectiveUser};
use crate::error::{AppError, Result};

/// The refusal, in both walls, of giving a row to someone beyond one's scope.
pub const OUT_OF_REACH: &str = "That person is outside your reach.";

/// One thing that can be done to a row. Guards and pages ask the same question, so no page offers what its
/// guard would refuse.
pub trait Action {
    type Row;

    /// Why it is refused on a row that the person can see.
    fn refusal(user: &EffectiveUser, row: &Self::Row) -> Option<&'static str>;

    fn allows(user: &EffectiveUser, row: &Self::Row) -> bool {
        Self::refusal(user, row).is_none()
    }
}

/// The action of a page that only shows its row.
pub struct See<Row>(PhantomData<Row>);

impl<Row> Action for See<Row> {
    type Row = Row;

    fn refusal(_: &EffectiveUser, _: &Row) -> Option<&'static str> {
        None
    }
}

/// A row whose forms name it by `id`, with the `version` that they were drawn for.
pub trait Versioned: Sized {
    fn see(tx: &mut Acting, id: Uuid) -> impl Future<Output = Result<Allowed<See<Self>>>> + Send;

    fn version(&self) -> i32;
}

pub struct Allowed<A, Rows = <A as Action>::Row>(Rows, PhantomData<fn() -> A>);

impl<A: Action> Allowed<A> {
    /// `row` is one that the person can see.
    pub fn check(user: &EffectiveUser, row: A::Row) -> Result<Self> {
        match A::refusal(user, &row) {
            Some(reason) => Err(AppError::forbidden(reason)),
            None => Ok(Self(row, PhantomData)),
        }
    }

    /// One refused row fails them all.
    pub fn check_all(user: &EffectiveUser, rows: Vec<A::Row>) -> Result<Allowed<A, Vec<A::Row>>> {
        match rows.iter().find_map(|row| A::refusal(user, row)) {
            Some(reason) => Err(AppError::forbidden(reason)),
            None => Ok(Allowed(rows, PhantomData)),
        }
    }
}

impl<A, Rows> Allowed<A, Rows> {
    pub fn into_row(self) -> Rows {
        self.0
    }
}

impl<A, Rows> Deref for Allowed<A, Rows> {
    type Target = Rows;

    fn deref(&self) -> &Rows {
        &self.0
    }
}
