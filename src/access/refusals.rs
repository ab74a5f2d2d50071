//! The sentences of refusals about managing access that more than one place gives, in SQL or in Rust.

pub const CHOOSE_AN_ACTIVE_MEMBER: &str = "Choose an active member of this organization.";
pub const NEEDS_PEOPLE_MANAGE: &str = "This takes the permission to manage people.";
pub const NO_SIGN_IN_CHANGE_IN_A_VIEW: &str = "This person's sign-in can't be changed from a view.";
pub const ONLY_OWNERS_CHANGE_OWNERS: &str = "Only an owner or a super admin can change an owner.";
pub const NOT_WITH_A_TOKEN: &str = "A token can't do this. Sign in to Vantage yourself.";
pub const NEEDS_PROOF: &str = "Confirm that it is you first.";
