use super::{Action, Check, Check::*, access::judged, guarded, holding, on};
use crate::model::{
    rules::{
        catalogue::{Key, built_in_roles},
        managing::Change,
    },
    step::Step,
};

const ADDS_PEOPLE: &[Key] = &["people.manage", "access.manage"];

fn edits_role(s: &Step) -> Vec<Check> {
    let mut checks = vec![May(s.me.holds("access.manage")), Finds(s.me.is_here(s.row))];
    if let Some(role) = s.me.org.roles.get(s.row.id()).filter(|_| s.me.holds("access.manage")) {
        let holders = s.me.org.members.iter().filter(|(_, member)| member.roles.contains(s.row.id()));
        let change = Change {
            me: s.me,
            after: s.after(),
            people: holders.map(|(id, _)| id.as_str()).collect(),
            is_role_edit: true,
        };
        let mut widened = change.after.roles[s.row.id()].grants.clone();
        widened.retain(|key, scope| role.grants.get(key) < Some(scope));
        checks.extend([May(role.built_in != Some("owner")), May(s.me.may_give(&widened))]);
        checks.extend(judged(&change.without_the_unaffected()));
    }
    checks
}

fn gives_role(s: &Step, permissions: &[Key]) -> Vec<Check> {
    let is_here = s.me.is_here(s.row);
    vec![May(s.me.holds_any(permissions)), Valid(is_here), May(!is_here || s.me.may_give_role(s.row.id()))]
}

pub fn edits() -> Vec<Action> {
    vec![
        on(
            "roles",
            "POST /api/roles/update id={id}&{permission}={scope_or_blank}",
            "select set_role('{id}', '{row.name}', '{role_grants}')",
            edits_role,
        )
        .then(|s, org| {
            let Some(role) = org.roles.get_mut(s.row.id()) else { return };
            role.grants.remove(s.permission);
            role.grants.extend(s.scope.map(|scope| (s.permission, scope)));
        }),
        on("roles", "POST /api/roles/reset id={id}", "", |s| {
            if s.me.org.roles.get(s.row.id()).is_some_and(|role| role.built_in.is_none()) {
                vec![Given(false)]
            } else {
                edits_role(s)
            }
        })
        .then(|s, org| {
            let Some(role) = org.roles.get_mut(s.row.id()) else { return };
            role.grants = built_in_roles()[role.built_in.unwrap()].clone();
        }),
    ]
}

pub fn giving() -> Vec<Action> {
    vec![
        on("", "POST /api/roles/create name=R{n}", "select create_role('R{n}', null)", |s| {
            holding(s, "access.manage")
        }),
        on("roles", "", "select create_role('R{n}', '{id}')", |s| match s.me.org.roles.get(s.row.id()) {
            Some(role) => vec![May(s.me.holds("access.manage")), May(s.me.may_give(&role.grants))],
            None => vec![Given(false)],
        }),
        on("roles", "POST /api/roles/delete id={id}", "select delete_role('{id}')", |s| {
            let is_custom = s.me.org.roles.get(s.row.id()).is_some_and(|role| role.built_in.is_none());
            let is_used = ["membership_roles", "sign_on_rules"]
                .iter()
                .any(|table| !s.me.rows.naming(table, "role_id", s.row.id()).is_empty());
            vec![
                Given(!is_custom || !is_used),
                May(s.me.holds("access.manage")),
                Finds(s.me.is_here(s.row)),
                May(is_custom),
            ]
        })
        .then(|s, org| org.roles.retain(|id, _| id != s.row.id())),
        on("roles", "", "select create_person('N', '{n}@example.com', null, '{{id}}')", |s| {
            gives_role(s, ADDS_PEOPLE)
        }),
        on(
            "roles",
            "POST /api/v1/invites email={n}@example.com&roles={id}",
            "select invite('{n}@example.com', null, '{{id}}', false)",
            |s| gives_role(s, ADDS_PEOPLE),
        ),
        on(
            "invitations",
            "POST /api/invitations/withdraw id={id}",
            "select withdraw_invitation('{id}')",
            |s| guarded(s, "people.manage"),
        ),
        on(
            "roles",
            "POST /api/sign_on_rules/create pattern={n}.example.com&role={id}",
            "select add_sign_on_rule('@{n}.example.com', '{id}')",
            |s| gives_role(s, &["access.manage"]),
        ),
    ]
}
