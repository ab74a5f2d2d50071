use super::{Action, Check, Check::*, access::changes_person, holding, on, own_time::is_anothers};
use crate::model::{
    rules::{
        catalogue::{PERMISSIONS, Scope},
        holdings::{Override, TODAY},
    },
    step::Step,
};

/// The step that sets the override which a request asks for. Each is for six days.
fn as_override<'a>(s: &Step<'a>) -> Step<'a> {
    let permission = *PERMISSIONS.keys().find(|key| **key == s.row.get("permission")).unwrap();
    let scope =
        [Scope::Own, Scope::Team, Scope::All].into_iter().find(|scope| scope.word() == s.row.get("scope"));
    Step { person: s.row.get("user_id"), permission, scope, last_day: Some(5), ..*s }
}

fn decides(s: &Step) -> Vec<Check> {
    vec![
        Given(s.row.is_in(&["pending"])),
        May(s.me.holds("people.manage")),
        Finds(s.me.sees(s.row)),
        May(is_anothers(s)),
    ]
}

fn approves(s: &Step) -> Vec<Check> {
    let (mut checks, asked) = (decides(s), as_override(s));
    if s.me.is_here(s.row) {
        let lacks_it = s.me.org.granted(asked.person, TODAY).get(asked.permission).copied() < asked.scope;
        checks.push(May(s.me.org.is_active(asked.person) && lacks_it));
        checks.extend(changes_person(&asked, |_| {
            vec![May(s.me.grants.get(asked.permission).copied() >= asked.scope)]
        }));
    }
    checks
}

fn is_owner_in_person(s: &Step) -> Check {
    May(s.me.org.is_owner(s.me.id)
        && s.me.org.is_active(s.me.id)
        && !s.me.is_viewed_as
        && s.me.token.is_none())
}

pub fn requests_reviews_and_policy() -> Vec<Action> {
    vec![
        on(
            "",
            "POST /api/access_requests/create permission={permission}&scope={scope}&hours=144&reason=R",
            "select request_access('{permission}', '{scope}', 144, 'R', false)",
            |s| {
                let is_asked =
                    s.me.rows
                        .naming("access_requests", "user_id", s.me.id)
                        .iter()
                        .any(|row| row.get("permission") == s.permission);
                vec![
                    // One that needs another is not approved by the rule below.
                    Given(s.scope.is_some() && !is_asked && PERMISSIONS[s.permission].needs.is_none()),
                    May(s.me.org.is_active(s.me.id) && !s.me.is_cut()),
                    Valid(s.me.org.granted(s.me.id, TODAY).get(s.permission).copied() < s.scope),
                ]
            },
        ),
        on(
            "access_requests",
            "POST /api/access_requests/approve id={id}",
            "select approve_access_request('{id}', null, null)",
            approves,
        )
        .then(|s, org| {
            let asked = as_override(s);
            let given = Override { scope: asked.scope, last_day: asked.last_day };
            org.members.get_mut(asked.person).unwrap().set_override(asked.permission, given);
        }),
        on(
            "access_requests",
            "POST /api/access_requests/reject id={id}",
            "select reject_access_request('{id}', null)",
            decides,
        ),
        on(
            "access_requests",
            "POST /api/access_requests/withdraw id={id}",
            "select withdraw_access_request('{id}')",
            |s| {
                vec![
                    Given(s.row.is_in(&["pending"])),
                    May(!s.me.is_cut()),
                    Finds(s.me.sees(s.row)),
                    May(s.row.get("user_id") == s.me.id),
                ]
            },
        ),
        on(
            "",
            "POST /api/access_reviews/start",
            "select start_access_review(null, current_date, false)",
            |s| holding(s, "access.manage"),
        ),
        on("", "GET /settings/access/findings", "select count(*) from access_findings()", |s| {
            holding(s, "access.view")
        }),
        on(
            "",
            "GET /api/v1/access/holders?permission={permission}",
            "select count(*) from past_holdings('{permission}', now(), now())",
            |s| holding(s, "access.view"),
        ),
        on("", "GET /audit/evidence?check=true", "select check_audit_log(null, null)", |s| {
            holding(s, "audit.view")
        }),
        on("", "POST /api/organizations/view_policy policy=open", "select set_view_policy('open')", |s| {
            vec![May(s.me.holds("organization.manage")), is_owner_in_person(s)]
        }),
        on("", "POST /api/view_as/allow hours=1", "select allow_views(null, 1, false, null, null)", |s| {
            vec![May(s.me.org.is_active(s.me.id) && !s.me.is_viewed_as && s.me.token.is_none())]
        }),
    ]
}
