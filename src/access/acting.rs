use std::sync::Arc;

use sqlx::{PgConnection, Postgres, Transaction};

use super::EffectiveUser;
use crate::{
    db::{Db, Mode},
    error::Result,
};

/// A transaction that runs as the effective user. It is all that a feature's guards and store ever get.
pub struct Acting {
    pub user: Arc<EffectiveUser>,
    transaction: Transaction<'static, Postgres>,
}

impl Acting {
    pub async fn begin(db: &Db, user: Arc<EffectiveUser>, mode: Mode) -> Result<Self> {
        let mode = if user.is_look_only() { Mode::ReadOnly } else { mode };
        Ok(Self { transaction: db.begin(user.identity(), mode).await?, user })
    }

    pub fn conn(&mut self) -> &mut PgConnection {
        &mut self.transaction
    }

    /// Dropping it instead rolls everything back.
    pub async fn commit(self) -> Result<()> {
        Ok(self.transaction.commit().await?)
    }
}
