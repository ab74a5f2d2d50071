use super::TestApp;

/// Whether raw SQL, run as `account`, gives a row. An error must be a refusal.
pub async fn gets_through(app: &TestApp, account: &str, statement: &str) -> bool {
    match app.sql_as(account, statement).await {
        Ok(rows) => !rows.is_empty(),
        Err(error) => {
            let code = error.as_database_error().and_then(|error| error.code()).unwrap_or_default();
            // 23503: a key that leads with `org_id` names no row of another organization.
            assert!(
                ["42501", "23503"].contains(&&*code) || code.starts_with("VT"),
                "{account}: {statement} failed by accident: {error}"
            );
            false
        }
    }
}
