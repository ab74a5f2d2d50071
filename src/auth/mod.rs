//! Proving who you are, and looking after your own account.

pub mod factors;
pub mod invitations;
pub mod model;
pub mod password;
pub mod pickers;
pub mod policy;
pub mod profile;
pub mod recovery;
mod routes;
pub mod sessions;
pub mod setup;
pub mod sign_in;
pub mod sso;
mod throttle;
pub mod token;
pub mod tokens;

use crate::{
    access::{Permission, refusals},
    feature::{Command, Feature, FirstStep, Shortcut},
    http::SECURITY_PATH,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    routes: Some(routes::ROUTES),
    rules: &[
        rule_file!("rules.sql", model::NO_PASSWORD_CHANGE_IN_A_VIEW),
        rule_file!(
            "invitations/rules.sql",
            invitations::model::NO_LONGER_PENDING,
            refusals::NEEDS_PEOPLE_MANAGE
        ),
        rule_file!(
            "invitations/managers.sql",
            invitations::model::NO_LONGER_PENDING,
            refusals::NEEDS_PEOPLE_MANAGE
        ),
        rule_file!("recovery/rules.sql"),
        rule_file!("sso/rules.sql"),
        rule_file!("profile/rules.sql", model::NO_SIGN_INS_IN_A_VIEW),
        rule_file!("factors/rules.sql", refusals::NEEDS_PROOF),
        rule_file!("policy/rules.sql"),
        rule_file!("tokens/rules.sql", tokens::model::ONLY_MEMBERS),
    ],
    shortcuts: &[
        Shortcut { path: "/profile", label: "Profile", permission: None },
        Shortcut { path: SECURITY_PATH, label: "Second factors and passkeys", permission: None },
        Shortcut { path: tokens::PATH, label: "API tokens", permission: None },
        Shortcut { path: policy::PATH, label: "Sign-in policy", permission: None },
    ],
    commands: &[Command {
        path: "/settings/users/invitations",
        label: "Invite people",
        permissions: &[Permission::PeopleManage],
    }],
    first_steps: &[FirstStep {
        order: 10,
        permission: Permission::PeopleManage,
        path: "/settings/users/invitations",
        title: "Invite people",
        why: "A role decides what each sees and does. \
              A staff sheet invites everyone at once, and says who reports to whom.",
        is_done: "select exists (select from invitations where org_id = current_org_id())
                      or exists (select from memberships
                                 where org_id = current_org_id() and user_id <> current_user_id())",
    }],
    sweeps: &["sweep_sign_ins", "sweep_sign_ons", "sweep_mail"],
    demo: &[
        include_str!("invitations/demo.sql"),
        include_str!("sso/demo.sql"),
        include_str!("tokens/demo.sql"),
    ],
    ..Feature::EMPTY
};
