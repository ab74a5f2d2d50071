use crate::access::{
    Permission,
    areas::{Area, Belonging},
    permissions,
};

pub const AREA: Area = Area {
    name: permissions::AREA_NAME,
    tables: &[
        ("users", "account"),
        ("memberships", "membership"),
        ("membership_roles", "role assignment"),
        ("overrides", "override"),
        ("roles", "role"),
        ("role_grants", "grant"),
        ("organizations", "organization"),
        ("invitations", "invitation"),
        ("sign_on_rules", "sign-on rule"),
        ("sign_in_policies", "sign-in policy"),
        ("tokens", "token"),
        ("provisioned", "provider's record"),
        ("pictures", "picture"),
        ("notices", "notice"),
        ("views", "view"),
        ("view_consents", "consent to a view"),
        ("access_requests", "request for access"),
        ("access_reviews", "review of access"),
        ("review_items", "review item"),
        ("audit_log", "audit record"),
    ],
    row_kinds: &[],
    belongings: &[Belonging {
        one: "pending invitation",
        many: "pending invitations",
        permission: Permission::PeopleManage,
        opens_with: Some(Permission::PeopleManage),
        count: "select count(*) from invitations
                where (org_id, sent_by) = (current_org_id(), $1) and accepted_at is null and expires_at > now()",
        hand_over: "select hand_over_invitations($1, $2)",
    }, Belonging {
        one: "invitee who is to report to them",
        many: "invitees who are to report to them",
        permission: Permission::PeopleManage,
        opens_with: None,
        count: "select count(*) from invitations
                where (org_id, manager_email) = (current_org_id(), (select email from users where id = $1))
                  and accepted_at is null",
        hand_over: "select hand_over_invited_reports($1, $2)",
    }],
};
