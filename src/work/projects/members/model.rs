use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    input::Field,
    work::projects::model::{ManageMembers, Project, Role, is_admin},
};

pub const PERSON: Field = Field::new("user_id", "Person");
pub const ROLE: Field = Field::new("role", "Role");

#[derive(Clone)]
pub struct Member {
    pub user_id: Uuid,
    pub name: String,
    pub role: Role,
    pub version: i32,
    /// The narrowest scope of the effective user that reaches this person.
    pub distance: Scope,
    pub is_active: bool,
    pub is_last_admin: bool,
}

/// A member with their project, which the rules also look at.
pub struct Membership {
    pub project: Project,
    pub member: Member,
}

pub fn highest_role_to_give(user: &EffectiveUser, project: &Project) -> Role {
    if is_admin(user, project) { Role::Admin } else { Role::Editor }
}

/// Nobody raises their own role.
pub fn highest_role_for(user: &EffectiveUser, Membership { project, member }: &Membership) -> Role {
    if member.user_id == user.id() { member.role } else { highest_role_to_give(user, project) }
}

pub struct Change;
pub struct Remove;

pub const LAST_ADMIN: &str = "A project keeps at least one admin. Make someone else an admin first.";

impl Action for Change {
    type Row = Membership;

    fn refusal(user: &EffectiveUser, Membership { project, member }: &Membership) -> Option<&'static str> {
        let is_assignable = member.role != Role::Admin
            && member.user_id != user.id()
            && user.reaches_effectively(Permission::ProjectsAssign, member.distance);
        ManageMembers::refusal(user, project)
            .or((!is_admin(user, project) && !is_assignable)
                .then_some("Only an admin of this project can change this member."))
            .or(member.is_last_admin.then_some(LAST_ADMIN))
    }
}

impl Action for Remove {
    type Row = Membership;

    fn refusal(user: &EffectiveUser, membership: &Membership) -> Option<&'static str> {
        if membership.member.user_id == user.id() {
            membership.member.is_last_admin.then_some(LAST_ADMIN)
        } else {
            Change::refusal(user, membership)
        }
    }
}
