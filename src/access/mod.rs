//! Who is asking, and what they may do.

mod acting;
mod allowed;
mod area_switch;
pub mod areas;
pub mod audit;
mod catalogue;
mod dashboard;
pub mod openers;
mod permission;
pub mod permissions;
pub(crate) mod refusals;
mod row_actions;
mod scope;
pub mod sections;
mod sign_in;
mod user;
mod view_policy;

pub use acting::{Acting, Opened};
pub use allowed::{Action, Allowed, OUT_OF_REACH, See, Versioned};
pub use area_switch::{AREAS_ON, SwitchableArea};
pub(crate) use catalogue::add_catalogue;
pub use dashboard::Dashboard;
pub use permission::{BuiltInRole, Catalogue, Declaration, Permission, Picks};
pub use row_actions::{ActionVerdict, RowActions, refusal_in};
pub use scope::Scope;
pub use sign_in::{Demand, Requirement, SignIn, Token};
pub use user::{EffectiveUser, RunningTimer, effective_user, effective_user_of_token};
pub use view_policy::ViewPolicy;

use crate::{db::RuleFile, rule_file};

pub(crate) const RULES: &[RuleFile] = &[
    rule_file!("overrides.sql"),
    rule_file!("area_switch.sql"),
    rule_file!("tokens.sql", refusals::NOT_WITH_A_TOKEN),
    rule_file!("rules.sql"),
    rule_file!("audit.sql"),
    rule_file!(
        "managing.sql",
        refusals::NEEDS_PEOPLE_MANAGE,
        refusals::NO_SIGN_IN_CHANGE_IN_A_VIEW,
        refusals::ONLY_OWNERS_CHANGE_OWNERS,
    ),
    rule_file!("joining.sql"),
    rule_file!("people.sql"),
    rule_file!("user.sql"),
    rule_file!("catalogue.sql"),
    rule_file!("released.sql"),
];
