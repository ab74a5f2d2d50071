//! The conditions with which a query limits itself to what the person may see.
//!
//! The row policies enforce the same limits a second time. A query still states its own, so that neither
//! check depends on the other, and because the planner can use an index for it, which it can't for a policy.

use crate::access::{EffectiveUser, Permission, Scope};

/// A condition on `entries_here e`.
pub fn visible_entries(user: &EffectiveUser) -> &'static str {
    match user.granted_scope(Permission::EntriesView) {
        Some(Scope::All) => "true",
        Some(Scope::Team) => {
            "(e.member_id = any ((select my_member_ids())::uuid[])
              or e.team_id = any ((select my_team_ids())::uuid[])
              or (e.import_id is not null and e.created_by = (select current_user_id())))"
        }
        Some(Scope::Own) => "e.member_id = any ((select my_member_ids())::uuid[])",
        None => "false",
    }
}

/// A condition on `entry_totals e`. `None` for someone who sees no whole sum.
pub fn visible_totals(user: &EffectiveUser) -> Option<&'static str> {
    match user.granted_scope(Permission::EntriesView)? {
        Scope::All => Some("e.org_id = (select current_org_id())"),
        Scope::Team => Some(
            "e.org_id = (select current_org_id())
             and (e.team_id = any ((select my_team_ids())::uuid[]) or e.uploader_id = (select current_user_id()))",
        ),
        Scope::Own => None,
    }
}

/// A condition on `entries_here e`, for those that are visible but in none of the [`visible_totals`]: a manager's
/// own hours on someone else's team.
pub fn entries_outside_totals(user: &EffectiveUser) -> Option<&'static str> {
    (user.granted_scope(Permission::EntriesView)? == Scope::Team).then_some(
        "e.member_id = any ((select my_member_ids())::uuid[])
         and e.team_id <> all ((select my_team_ids())::uuid[])
         and (e.import_id is null or e.created_by <> (select current_user_id()))",
    )
}

/// A condition on `teams t`.
pub fn managed_teams(user: &EffectiveUser) -> &'static str {
    match user.granted_scope(Permission::TeamsManage) {
        Some(Scope::All) => "t.org_id = current_org_id()",
        Some(_) => "t.org_id = current_org_id() and t.owner_id = current_user_id()",
        None => "false",
    }
}

/// A condition on `imports i`.
pub fn managed_imports(user: &EffectiveUser) -> &'static str {
    match user.granted_scope(Permission::ImportsManage) {
        Some(Scope::All) => "i.org_id = current_org_id()",
        Some(_) => "i.org_id = current_org_id()
             and (i.handed_to = current_user_id() or i.handed_to is null and i.imported_by = current_user_id())",
        None => "false",
    }
}
