use crate::{
    access::{Acting, EffectiveUser},
    db,
    error::{AppError, Result},
};

pub fn guard_credentials(user: &EffectiveUser) -> Result<()> {
    if user.is_viewing_as() {
        return Err(AppError::forbidden("A password can't be changed from a view."));
    }
    Ok(())
}

pub async fn rename(tx: &mut Acting, name: &str) -> Result<()> {
    let renamed = sqlx::query("update users set name = $1 where id = current_user_id()")
        .bind(name)
        .execute(tx.conn())
        .await?;
    db::expect_rows(renamed, 1)
}

/// Also ends the person's other sign-ins.
pub async fn set_password(tx: &mut Acting, hash: &str) -> Result<()> {
    sqlx::query("select change_my_password($1, $2)")
        .bind(hash)
        .bind(tx.user.session_id)
        .execute(tx.conn())
        .await?;
    Ok(())
}
