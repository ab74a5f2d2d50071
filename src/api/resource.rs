use futures_util::future::BoxFuture;
use serde_json::Value;
use sqlx::postgres::PgRow;

use super::{JsonRow, members};
use crate::{
    access::{Acting, EffectiveUser, Permission, sections},
    error::Result,
    http::{Done, Post},
    input::{Field, Fields, Reader},
    list::ListQuery,
};

pub type Query = for<'a> fn(&'a mut Acting, &'a Fields) -> BoxFuture<'a, Result<ListQuery>>;
pub type Action = fn(Post) -> BoxFuture<'static, Result<Done>>;

/// One list of `/api/v1`, and its rows.
#[derive(Clone, Copy)]
pub struct Resource {
    /// What follows `/api/v1/`.
    pub name: &'static str,
    /// What one row is called.
    pub noun: &'static str,
    /// The page whose section must be open to the person.
    pub page: &'static str,
    /// What it takes besides that section.
    pub permission: Option<Permission>,
    /// The filters of its page, apart from the search, the sort and the paging.
    pub filters: &'static [Field],
    /// The values of `view` that between them hold every row. The first is the default.
    pub views: &'static [&'static str],
    /// Filters that are set unless the request sets them.
    pub defaults: &'static [(&'static str, &'static str)],
    /// Its table, if `track_changes` was called for that, and the permission that shows other people's rows.
    pub tracked: Option<(&'static str, Option<Permission>)>,
    pub writes: Option<Writes>,
    /// False where the feature has a route of its own for one row, with more than the list has.
    pub has_row_route: bool,
    pub query: Query,
    pub read: fn(&PgRow, &EffectiveUser) -> Result<Value>,
    pub schema: fn() -> Value,
}

/// The actions that a page's forms post to.
#[derive(Clone, Copy)]
pub struct Writes {
    pub fields: &'static [Field],
    /// A body that makes a row in the demo, for the reference.
    pub example: &'static str,
    pub create: Action,
    pub update: Option<Action>,
    pub delete: Option<Action>,
    /// Those that `update` would empty if they were left out. A change sends them as they are.
    pub resent: &'static [Field],
    /// From the names that a row has in JSON to those of the form, where they differ.
    pub translate: fn(Fields) -> Fields,
}

impl Resource {
    pub const fn of<Row: JsonRow>(
        name: &'static str,
        noun: &'static str,
        page: &'static str,
        query: Query,
    ) -> Self {
        Self {
            name,
            noun,
            page,
            permission: None,
            filters: &[],
            views: &[],
            defaults: &[],
            tracked: None,
            writes: None,
            has_row_route: true,
            query,
            read: members::read::<Row>,
            schema: members::schema::<Row>,
        }
    }

    pub(super) fn admit(&self, user: &EffectiveUser) -> Result<()> {
        sections::guard_route(user, self.page)?;
        self.permission.map_or(Ok(()), |permission| user.require_permission(permission).map(drop))
    }
}

impl Writes {
    pub const fn new(fields: &'static [Field], example: &'static str, create: Action) -> Self {
        Self { fields, example, create, update: None, delete: None, resent: &[], translate: |fields| fields }
    }
}

/// The [`Query`] of a list that depends only on the address and the user.
pub fn from_fields<'a>(
    tx: &Acting,
    fields: &Fields,
    list: impl FnOnce(&EffectiveUser, &mut Reader) -> ListQuery,
) -> BoxFuture<'a, Result<ListQuery>> {
    Box::pin(std::future::ready(fields.read(|f| list(&tx.user, f))))
}
