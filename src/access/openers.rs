//! Work should go only to someone who can open it. Pickers offer those people, and a page asks before it
//! gives work to anyone else.

use uuid::Uuid;

use super::{Acting, Permission};
use crate::error::Result;

/// Those of `people` who hold the permission that shows a kind of work.
pub async fn among(tx: &mut Acting, permission: Permission, people: &[Uuid]) -> Result<Vec<Uuid>> {
    let query = sqlx::query_scalar!(
        r#"select id as "id!" from those_who_can_open($1, $2) id"#,
        permission.key(),
        people
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// Why `person` could not open `work`, such as "this task", if it were given to them.
pub async fn doubt(
    tx: &mut Acting,
    permission: Permission,
    person: Uuid,
    work: &str,
) -> Result<Option<String>> {
    if !among(tx, permission, &[person]).await?.is_empty() {
        return Ok(None);
    }
    let name = sqlx::query_scalar!("select display_name($1)", person).fetch_one(tx.conn()).await?;
    let name = name.unwrap_or_else(|| "This person".to_owned());
    Ok(Some(format!("{name} can't open {work}, for lack of the permission to {}.", permission.allows())))
}
