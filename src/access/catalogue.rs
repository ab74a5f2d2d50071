//! Hands the declared permissions to the database.

use serde_json::{Value, json};

use super::Permission;
use crate::db::{RuleScript, Rules, quote_literal};

pub(crate) fn add_catalogue(rules: &mut Rules, permissions: &[Permission]) {
    let catalogue: Value = permissions.iter().zip(1..).map(describe).collect();
    let sql = format!("call store_catalogue({})", quote_literal(&catalogue.to_string()));
    rules.scripts.push(RuleScript { path: "the declared permissions".to_owned(), sql });
}

fn describe((permission, position): (&Permission, u32)) -> Value {
    let declared = permission.declaration();
    let holders: Value =
        declared.holders.iter().map(|(role, scope)| json!({ "role": role, "scope": scope })).collect();
    json!({
        "key": declared.key,
        "position": position,
        "scopes": declared.scopes,
        "needs": declared.needs.map(Permission::key),
        "chain": permission.chain().map(Permission::key).collect::<Vec<_>>(),
        "picks": declared.picks,
        "follows_reporting_lines": declared.follows_reporting_lines,
        "kin": declared.kin.map(Permission::key),
        "holders": holders,
    })
}
