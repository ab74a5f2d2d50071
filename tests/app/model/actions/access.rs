use super::{Action, Check, Check::*, holding, on};
use crate::model::{
    rules::{
        holdings::{Membership, Organization, Override},
        managing::Change,
    },
    step::Step,
};

pub fn pages() -> Vec<Action> {
    vec![
        on("", "GET /settings/users/{person}", "", |s| {
            vec![May(s.me.holds("people.manage")), Finds(is_member(s))]
        }),
        on("", "GET /api/v1/users", "", |s| vec![May(s.me.holds_any(&["people.manage", "access.manage"]))]),
        on("", "GET /settings/access/why", "", |s| holding(s, "access.view")),
        on("", "GET /audit?area=refusals", "select from audit_log limit 1", |s| holding(s, "audit.view")),
        on(
            "",
            "POST /api/organizations/update name=O{n}&time_zone=UTC&currency=USD&first_weekday=1",
            "update organizations set name = 'O'",
            |s| holding(s, "organization.manage"),
        ),
        on("", "GET /settings/access/sign-on", "", |s| holding(s, "access.view")),
        on("", "GET /view-as", "", |s| vec![May(s.me.is_super)]),
        on("", "", "update users set name = 'N' where id = '{person}'", |s| {
            vec![May(s.person == s.me.id && s.me.org.users[s.person].is_active)]
        }),
    ]
}

fn is_member(s: &Step) -> bool {
    s.me.org.members.contains_key(s.person)
}

fn member<'a>(s: &Step, org: &'a mut Organization) -> &'a mut Membership {
    org.members.get_mut(s.person).unwrap()
}

pub fn judged(change: &Change) -> Vec<Check> {
    vec![
        May(change.touches_nobody_who_holds_more()),
        May(change.leaves_owners_to_owners()),
        May(change.gives_only_what_i_hold()),
        May(change.opens_only_people_i_reach()),
        May(change.keeps_my_people_manage()),
        May(change.leaves_my_own_last_day()),
        May(change.keeps_an_owner_and_a_manager()),
    ]
}

pub(super) fn changes_person(s: &Step, more: impl Fn(&Membership) -> Vec<Check>) -> Vec<Check> {
    let mut checks = vec![May(s.me.holds("people.manage")), Finds(is_member(s))];
    if let Some(member) = s.me.org.members.get(s.person).filter(|_| s.me.holds("people.manage")) {
        checks.extend(more(member));
        if !checks.contains(&Given(false)) {
            checks.extend(judged(&Change {
                me: s.me,
                after: s.after(),
                people: vec![s.person],
                is_role_edit: false,
            }));
        }
    }
    checks
}

/// Even a grant that would not count yet is only for its holders to give.
fn holds_the_grant(s: &Step) -> Check {
    May(s.scope.is_none_or(|scope| s.me.has(s.permission, scope)))
}

fn closes_a_circle(s: &Step) -> bool {
    std::iter::successors(Some(s.other.get("user_id")), |person| s.me.org.manager_of(person))
        .any(|above| above == s.person)
}

pub fn changes() -> Vec<Action> {
    vec![
        on("roles", "POST /api/users/roles id={person}&roles={id}&roles={other.id}",
            "select set_roles('{person}', '{{id},{other.id}}')",
            |s| if s.me.is_here(s.row) && s.me.is_here(s.other) { changes_person(s, |member| {
 vec![May([s.row.id(), s.other.id()].iter().all(|role| member.roles.contains(*role) || s.me.may_give_role(role)))]
}) } else { vec![Given(false)] }) .and("roles")
        .then(|s, org| member(s, org).roles = [s.row, s.other].map(|role| role.id().to_owned()).into()),
        on("", "POST /api/users/override id={person}&permission={permission}&scope={scope}&last_day={last_day}",
            "select set_override('{person}', '{permission}', nullif('{scope}', 'none')::scope, (nullif('{last_day}', '')::date + 1)::timestamp at time zone 'UTC', null)",
            |s| changes_person(s, |_| vec![holds_the_grant(s)]))
        .then(|s, org| {
            member(s, org).set_override(s.permission, Override { scope: s.scope, last_day: s.last_day });
        }),
        on("", "POST /api/users/remove_override id={person}&permission={permission}", "select remove_override('{person}', '{permission}')",
            |s| changes_person(s, |member| vec![Given(member.overrides.contains_key(s.permission))]))
        .then(|s, org| member(s, org).overrides.retain(|key, _| *key != s.permission)),
        on("", "POST /api/users/reports_to id={person}&reports_to={other.user_id}", "select set_reports_to('{person}', '{other.user_id}')", |s| {
            let is_possible = s.me.org.is_active(s.other.get("user_id")) && !closes_a_circle(s);
            if is_possible { changes_person(s, |_| vec![]) } else { vec![Given(false)] }
        })
        .and("memberships")
        .then(|s, org| member(s, org).reports_to = Some(s.other.get("user_id").to_owned())),
        on("", "POST /api/users/deactivate id={person}", "select set_active('{person}', false)",
            |s| changes_person(s, |member| vec![Given(member.is_active)]))
        .then(|s, org| *member(s, org) = Membership { is_active: false, last_day: None, ..member(s, org).clone() }),
        on("", "POST /api/users/last_day id={person}&last_day={last_day}",
            "select set_last_day('{person}', (nullif('{last_day}', '')::date + 1)::timestamp at time zone 'UTC')",
            |s| changes_person(s, |_| vec![Given(s.me.org.is_active(s.person))]))
        .then(|s, org| member(s, org).last_day = s.last_day),
        on("", "POST /api/users/hand_over id={person}", "", |s| changes_person(s, |_| vec![])),
        on("", "POST /api/users/reactivate id={person}", "select set_active('{person}', true)",
            |s| changes_person(s, |member| vec![Given(!member.is_active)]))
        .then(|s, org| member(s, org).is_active = true),
        on("", "POST /api/users/dashboard id={person}&custom_dashboard=viewer", "select set_dashboard('{person}', 'viewer')", |s| changes_person(s, |_| vec![])),
        on("", "POST /api/users/account id={person}&name=N{n}&email={person}@example.com", "select update_account('{person}', 'N', '{person}@example.com')", changes_account),
    ]
}

/// An organization manages memberships, and not accounts that are used beyond it.
fn changes_account(s: &Step) -> Vec<Check> {
    let is_shared = s.me.org.users[s.person].is_super_admin
        || !s.me.rows.naming("memberships", "user_id", s.person).iter().all(|row| s.me.is_here(row));
    changes_person(s, |_| {
        vec![May(if s.person == s.me.id {
            !s.me.is_viewed_as && s.me.token.is_none()
        } else {
            s.me.is_super || !is_shared
        })]
    })
}
