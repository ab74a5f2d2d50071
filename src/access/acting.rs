use std::sync::Arc;

use sqlx::{Executor, PgConnection, types::Json};
use uuid::Uuid;

use super::EffectiveUser;
use crate::{
    db::{Db, Identity, Mode, Tx, WriteSlot},
    error::{AppError, Result},
};

/// A transaction that runs as the effective user. It is all that a feature's guards and store ever get.
pub struct Acting {
    pub user: Arc<EffectiveUser>,
    transaction: Tx,
    _slot: Option<WriteSlot>,
}

pub enum Opened {
    As(Acting),
    Nobody,
    /// A view's record has to be opened or ended first.
    NeedsToWrite,
}

fn is_write_while_reading(error: &sqlx::Error) -> bool {
    error.as_database_error().and_then(|error| error.code()).is_some_and(|code| code == "25006")
}

impl Acting {
    pub async fn begin(db: &Db, user: Arc<EffectiveUser>, mode: Mode) -> Result<Self> {
        let mode = if user.why_read_only().is_some() { Mode::ReadOnly } else { mode };
        let _slot = if mode == Mode::ReadWrite { Some(db.write_slot().await?) } else { None };
        Ok(Self { transaction: user.begin(db, mode).await?, user, _slot })
    }

    /// Resolves a session as [`effective_user`](super::effective_user) does, but in a read-only transaction
    /// that stays open, so that a page works out what the person holds only once.
    pub async fn of_session(db: &Db, session_hash: &[u8], view_as: Option<Uuid>) -> Result<Opened> {
        let mut transaction = db.begin_reading().await?;
        let query = sqlx::query_scalar!(
            r#"select resolve_session($1, $2) as "user: Json<EffectiveUser>""#,
            session_hash,
            view_as
        );
        match query.fetch_one(&mut *transaction).await {
            Ok(Some(Json(user))) => Ok(Opened::As(Self { user: Arc::new(user), transaction, _slot: None })),
            Ok(None) => Ok(Opened::Nobody),
            Err(error) if is_write_while_reading(&error) => Ok(Opened::NeedsToWrite),
            Err(error) => Err(error.into()),
        }
    }

    /// From here on it acts as that member, so that guards can be asked what they would tell them. It takes
    /// `access.view`, and is only for a page's read-only transaction.
    pub async fn into_member(mut self, person: Uuid) -> Result<Self> {
        let describe =
            sqlx::query_scalar!(r#"select describe_member($1) as "member!: Json<EffectiveUser>""#, person);
        self.user = Arc::new(describe.fetch_one(self.conn()).await?.0);
        sqlx::query!("select act_as($1, current_org_id())", person).execute(self.conn()).await?;
        Ok(self)
    }

    pub fn conn(&mut self) -> &mut PgConnection {
        &mut self.transaction
    }

    /// For work that goes on after its request. It is not cancelled with that, and waits its turn for locks.
    pub async fn outlive_request(&mut self) -> Result<()> {
        let settings = "set local application_name = 'vantage'; set local lock_timeout = '10min'";
        self.conn().execute(settings).await?;
        Ok(())
    }

    /// Refuses if the person has lost a grant since the request began. Dropping it instead rolls
    /// everything back.
    pub async fn commit(mut self) -> Result<()> {
        // Joining or founding an organization leaves the transaction acting in that one.
        let Identity { user_id, real_user_id, org_id, view_id } = self.user.identity();
        sqlx::query!(
            "select confirm_access($1) from act_as($2, $3, $4, $5)",
            Json(&self.user.grants) as _,
            user_id,
            org_id,
            real_user_id,
            view_id
        )
        .execute(&mut *self.transaction)
        .await?;
        self.commit_note().await
    }

    /// For a note about other work, which may have to say that a lost grant stopped that work.
    pub async fn commit_note(self) -> Result<()> {
        self.transaction.commit().await.map_err(|error| match error.into() {
            AppError::Unavailable => AppError::MaybeSaved,
            refusal => refusal,
        })
    }
}
