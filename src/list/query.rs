//! Builds and runs the statement of a list.
//!
//! Pages are found by key, not by offset. Each row is selected with a `cursor`, made of its sort value and
//! its id, and the next page asks for the rows that come after the last cursor.

use sqlx::{
    AssertSqlSafe, Encode, Execute, FromRow, Postgres, QueryBuilder, Row as _, Type,
    postgres::{PgArguments, PgRow},
};
use uuid::Uuid;

use super::{
    Listing,
    listing::{AFTER, DAMAGED_LINK},
};
use crate::{
    access::Acting,
    db::{self, Paged},
    error::{AppError, Result},
    export::{Download, Export, Exportable},
    ui::MOST_COUNTED,
};

const PAGE_SIZE: i32 = 50;
/// More than the search box shows of one kind, so that it can tell whether there are others.
const MOST_FOUND: i32 = 10;

/// The start of a list, for a card.
pub struct Few<Row> {
    pub items: Vec<Row>,
    /// How many follow, up to [`MOST_COUNTED`].
    pub more: i64,
}

/// The query behind a list, its export and its JSON route. Only the conditions in use are written, so each
/// shape of filter gets a plan of its own. All SQL is `'static`, and all that was typed is bound.
pub struct ListQuery {
    sql: QueryBuilder<Postgres>,
    listing: Listing,
    is_narrow: bool,
    name: Option<&'static str>,
    /// A condition that `and_some` could not use. It is reported when the query runs.
    bad_condition: Option<&'static str>,
}

impl ListQuery {
    /// `from` is one table or view with an `id`. `scope` is the condition for the rows that the effective
    /// user may see. Row-level security checks the same again.
    pub fn new(columns: &'static str, from: &'static str, scope: &'static str, listing: &Listing) -> Self {
        let value = listing.sort.expression;
        let select =
            format!("select {columns}, concat('_', {value}, '_', id) as cursor from {from} where {scope}");
        Self {
            sql: QueryBuilder::new(select),
            listing: listing.clone(),
            is_narrow: false,
            name: None,
            bad_condition: None,
        }
    }

    /// Gives the values of the parameters in `from`, where that is a function's call. It comes before any condition.
    pub fn with_arguments(self, arguments: PgArguments) -> Self {
        Self { sql: QueryBuilder::with_arguments(self.sql.sql().as_str(), arguments), ..self }
    }

    /// Says that the scope has few rows, so that they are found first and then sorted. Otherwise the planner
    /// would walk an index of everyone's rows in the list's order, hoping to come across enough of them.
    pub fn narrow(self, is_narrow: bool) -> Self {
        Self { is_narrow, ..self }
    }

    pub fn and(mut self, condition: &'static str) -> Self {
        self.sql.push(format_args!(" and ({condition})"));
        self
    }

    /// For a condition that is put together from pieces.
    pub fn and_joined<const N: usize>(mut self, pieces: [&'static str; N]) -> Self {
        self.sql.push(format_args!(" and ({})", pieces.join(" ")));
        self
    }

    /// For conditions that bind several values. Each that `push` adds starts with `and`.
    pub fn and_with(mut self, push: impl FnOnce(&mut QueryBuilder<Postgres>)) -> Self {
        push(&mut self.sql);
        self
    }

    /// Adds `condition` with `value` in the place of its `?`, if there is a value.
    ///
    /// The condition must have exactly one `?`. If not, the query fails when it runs, value or no value.
    pub fn and_some<'t, T>(mut self, condition: &'static str, value: Option<T>) -> Self
    where
        T: Encode<'t, Postgres> + Type<Postgres>,
    {
        let Some((before, after)) = condition.split_once('?').filter(|(_, after)| !after.contains('?'))
        else {
            return Self { bad_condition: Some(condition), ..self };
        };
        if let Some(value) = value {
            self.sql.push(format_args!(" and ({before}")).push_bind(value).push(format_args!("{after})"));
        }
        self
    }

    /// Each word of the search must be somewhere in `columns`.
    pub fn searching(mut self, columns: &'static str) -> Self {
        for word in self.listing.search.iter().flat_map(|text| text.split_whitespace()) {
            self.sql
                .push(format_args!(" and concat_ws(' ', {columns}) {}", db::MATCHES))
                .push_bind(db::any_spelling(word));
        }
        self
    }

    /// For the search box, in a table that is too large to read. `function` gives the ids of the newest matches, as
    /// those in `jobs/search.sql` do. Such a list has only a first page.
    pub fn searching_by(mut self, function: &'static str) -> Self {
        let text = self.listing.search.as_deref().unwrap_or_default();
        let spellings: Vec<String> = text.split_whitespace().map(db::any_spelling).collect();
        self.sql.push(format_args!(" and id = any ((select {function}(")).push_bind(db::for_an_index(text));
        self.sql.push(", ").push_bind(spellings).push(format_args!(", {MOST_FOUND}))::uuid[])"));
        self
    }

    /// Puts first the rows whose whole name was typed. Such a list has only a first page.
    pub fn named_by(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    pub async fn page<Row: for<'r> FromRow<'r, PgRow>>(self, tx: &mut Acting) -> Result<Paged<Row>> {
        self.page_of(PAGE_SIZE, tx).await
    }

    pub async fn page_of<Row>(self, size: i32, tx: &mut Acting) -> Result<Paged<Row>>
    where
        Row: for<'r> FromRow<'r, PgRow>,
    {
        let Paged { items, next } = self.rows(size, tx).await?;
        Ok(Paged { items: items.iter().map(Row::from_row).collect::<sqlx::Result<_>>()?, next })
    }

    /// Of every page, in no order.
    pub async fn ids(mut self, tx: &mut Acting) -> Result<Vec<Uuid>> {
        self.check_conditions()?;
        let ids = format!("select id from ({}) listed", self.sql.sql().as_str());
        let arguments = self.sql.build().take_arguments().map_err(AppError::internal)?.unwrap_or_default();
        Ok(sqlx::query_scalar_with(AssertSqlSafe(ids), arguments).fetch_all(tx.conn()).await?)
    }

    pub async fn rows(mut self, size: i32, tx: &mut Acting) -> Result<Paged<PgRow>> {
        self.check_conditions()?;
        let sort = self.listing.sort;
        let after = self.listing.after.take();
        let continues = after.is_some();
        if let Some((id, last)) = after {
            let beyond = if sort.is_descending { "<" } else { ">" };
            self.sql.push(format_args!(" and ({}, id) {beyond} (", sort.expression)).push_bind(last);
            self.sql.push(format_args!("::{}, ", sort.sql_type)).push_bind(id).push(")");
        }
        self.order().push(format_args!(" limit {}", size + 1));
        let rows = self.sql.build().fetch_all(tx.conn()).await.map_err(|error| {
            let code = error.as_database_error().and_then(|error| error.code());
            // PostgreSQL's codes 22xxx are for bad data. Here the link's value is not of the sort's type.
            if continues && code.is_some_and(|code| code.starts_with("22")) {
                AppError::invalid(AFTER.name, DAMAGED_LINK)
            } else {
                error.into()
            }
        })?;
        Ok(Paged::new(rows, size, |row| row.try_get("cursor").unwrap_or_default()))
    }

    pub async fn first<Row>(mut self, size: i32, tx: &mut Acting) -> Result<Few<Row>>
    where
        Row: for<'r> FromRow<'r, PgRow>,
    {
        self.check_conditions()?;
        let unordered = self.sql.sql().as_str().to_owned();
        let ordered = self.order().sql().as_str().to_owned();
        // Both halves use the same parameters.
        let both = format!(
            "select *, (select count(*) from ({unordered} offset {size} limit {MOST_COUNTED}) rest) as rows_left
             from ({ordered} limit {size}) few"
        );
        let arguments = self.sql.build().take_arguments().map_err(AppError::internal)?.unwrap_or_default();
        let rows = sqlx::query_with(AssertSqlSafe(both), arguments).fetch_all(tx.conn()).await?;
        let more = rows.first().map_or(Ok(0), |row| row.try_get("rows_left"))?;
        Ok(Few { items: rows.iter().map(Row::from_row).collect::<sqlx::Result<_>>()?, more })
    }

    /// Every page. It takes the transaction, so that its connection is free before the download starts.
    pub async fn export<'a, Row>(
        mut self,
        download: Download<'a>,
        mut tx: Acting,
        headings: &[&str],
    ) -> Result<Export<'a>>
    where
        Row: Exportable + Unpin + for<'r> FromRow<'r, PgRow>,
    {
        self.check_conditions()?;
        let headings: Vec<String> = headings.iter().map(|heading| (*heading).to_owned()).collect();
        download
            .write(headings, self.order().push(db::FIRST_ROWS_SOON).build_query_as::<Row>().fetch(tx.conn()))
            .await
    }

    fn check_conditions(&self) -> Result<()> {
        let Some(condition) = self.bad_condition else { return Ok(()) };
        Err(AppError::internal(anyhow::anyhow!("the condition `{condition}` must have exactly one `?`")))
    }

    fn order(&mut self) -> &mut QueryBuilder<Postgres> {
        let sort = self.listing.sort;
        let value = sort.expression;
        let direction = if sort.is_descending { "desc" } else { "asc" };
        // The `coalesce` changes no value. It only keeps the planner from sorting by an index.
        let value = if self.is_narrow { format!("coalesce({value}, {value})") } else { value.to_owned() };
        self.sql.push(" order by ");
        if let Some((name, typed)) = self.name.zip(self.listing.search.as_deref()) {
            self.sql.push(format_args!("lower({name}) <> lower(")).push_bind(typed).push("), ");
        }
        self.sql.push(format_args!("{value} {direction}, id {direction}"))
    }
}
