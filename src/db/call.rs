use serde::de::DeserializeOwned;
use sqlx::{Decode, Encode, Postgres, QueryBuilder, Type, types::Json};

use super::{Db, Mode};
use crate::error::Result;

/// A call of one named SQL function, as the application role and in a transaction of its own.
pub struct Call<'a> {
    db: &'a Db,
    query: QueryBuilder<Postgres>,
    separator: &'static str,
}

impl<'a> Call<'a> {
    pub(super) fn new(db: &'a Db, function: &'static str) -> Self {
        Self { db, query: QueryBuilder::new(format!("select {function}(")), separator: "" }
    }

    pub fn bind<'t>(mut self, argument: impl Encode<'t, Postgres> + Type<Postgres>) -> Self {
        self.query.push(self.separator).push_bind(argument);
        self.separator = ", ";
        self
    }

    pub async fn fetch<T>(mut self) -> Result<T>
    where
        T: for<'r> Decode<'r, Postgres> + Type<Postgres> + Send + Unpin,
    {
        // A pooler in transaction mode keeps the steps of one statement together only inside a transaction.
        let mut tx = self.db.begin_with(Mode::ReadWrite, "").await?;
        let result = self.query.push(")").build_query_scalar().fetch_one(&mut *tx).await?;
        tx.commit().await?;
        Ok(result)
    }

    /// For a function that returns `jsonb`, or null.
    pub async fn fetch_json<T: DeserializeOwned + Send + Unpin + 'static>(self) -> Result<Option<T>> {
        Ok(self.fetch::<Option<Json<T>>>().await?.map(|json| json.0))
    }

    pub async fn run(self) -> Result<()> {
        self.fetch().await
    }
}
