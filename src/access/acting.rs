use std::sync::Arc;

use sqlx::{Executor, PgConnection, Row, types::Json};
use uuid::Uuid;

use super::EffectiveUser;
use crate::{
    db::{Db, Identity, Mode, PageTransaction, Tx, WriteSlot},
    error::{AppError, Result},
};

/// A transaction that runs as the effective user. It is all that a feature's guards and store ever get.
pub struct Acting {
    pub user: Arc<EffectiveUser>,
    transaction: Transaction,
    _slot: Option<WriteSlot>,
}

enum Transaction {
    OfPage(PageTransaction),
    Other(Tx),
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
        Ok(Self { transaction: Transaction::Other(user.begin(db, mode).await?), user, _slot })
    }

    /// Resolves a session as [`effective_user`](super::effective_user) does, but in a read-only transaction
    /// that stays open, so that a page works out what the person holds only once.
    pub async fn of_session(db: &Db, session_hash: &[u8], view_as: Option<Uuid>) -> Result<Opened> {
        let (transaction, row) = match db.begin_page(session_hash, view_as).await? {
            Ok(opened) => opened,
            Err(error) if is_write_while_reading(&error) => return Ok(Opened::NeedsToWrite),
            Err(error) => return Err(error.into()),
        };
        let Some(Json(user)) = row.try_get::<Option<Json<EffectiveUser>>, _>(0)? else {
            return Ok(Opened::Nobody);
        };
        let transaction = Transaction::OfPage(transaction);
        Ok(Opened::As(Self { user: Arc::new(user), transaction, _slot: None }))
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
        match &mut self.transaction {
            Transaction::OfPage(transaction) => transaction.conn(),
            Transaction::Other(transaction) => transaction,
        }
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
        .execute(self.conn())
        .await?;
        self.commit_note().await
    }

    /// For a note about other work, which may have to say that a lost grant stopped that work.
    pub async fn commit_note(self) -> Result<()> {
        // A page's transaction can't have written anything.
        let Transaction::Other(transaction) = self.transaction else { return Ok(()) };
        transaction.commit().await.map_err(|error| match error.into() {
            AppError::Unavailable => AppError::MaybeSaved,
            refusal => refusal,
        })
    }
}
