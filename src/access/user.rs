use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, Utc, Weekday};
use serde::Deserialize;
use uuid::Uuid;

use super::{
    Dashboard, Demand, Permission, Requirement, Scope, SignIn, SwitchableArea, Token, ViewPolicy, sections,
};
use crate::{
    db::{Db, Identity, Mode, Tx},
    error::{AppError, Result},
    format::Formats,
    islands::permissions as shared,
    money::Currency,
    zone::Zone,
};

/// The one identity of a request: the signed-in user, or the person a super admin is viewing as.
#[derive(Debug, Deserialize)]
pub struct EffectiveUser {
    /// With a token, the token's id.
    pub session_id: Uuid,
    pub sign_in: SignIn,
    pub token: Option<Token>,
    pub user: Person,
    pub real_user: Person,
    /// `None` for someone who is no longer an active member anywhere.
    pub organization: Option<Organization>,
    /// Where they may work, by name. Empty in a view.
    pub organizations: Vec<Workplace>,
    pub has_picture: bool,
    /// A project role opens its project, whatever the grants.
    pub is_in_a_project: bool,
    /// Whether they are an active member here, or a super admin. The target of a view may be neither.
    pub is_member: bool,
    /// False for a super admin who is here only by their flag.
    pub has_membership: bool,
    /// Every page shows it, so it comes with the session.
    pub timer: Option<RunningTimer>,
    /// Unread in their inbox, counted up to ten.
    pub waiting_notices: u8,
    /// What waits for them in a section, by its path, counted up to ten.
    pub waiting_work: BTreeMap<String, u8>,
    pub formats: Formats,
    /// In the organization's order of roles.
    pub roles: Vec<String>,
    pub custom_dashboard: Dashboard,
    pub(super) grants: BTreeMap<String, Scope>,
    /// `None` unless they would hold more with every area on.
    grants_with_areas_off: Option<BTreeMap<String, Scope>>,
    /// False in a view, whoever the target is.
    pub is_super_admin: bool,
    pub view: Option<View>,
    /// The name of a super admin who is viewing as them at this moment.
    pub viewed_by: Option<String>,
}

#[derive(Debug, Deserialize)]
pub struct Person {
    pub id: Uuid,
    pub name: String,
    pub email: String,
}

#[derive(Debug, Deserialize)]
pub struct Organization {
    pub id: Uuid,
    pub name: String,
    time_zone: String,
    currency: String,
    /// From 1 for Monday to 7.
    first_weekday: u8,
    pub areas_off: Vec<SwitchableArea>,
    pub approves_weeks: bool,
    pub view_policy: ViewPolicy,
    pub needs_second_approver: bool,
}

#[derive(Clone, Debug, Deserialize)]
pub struct RunningTimer {
    pub id: Uuid,
    pub started_at: DateTime<Utc>,
    /// So far, by the database's clock.
    pub seconds: i64,
    /// It began on an earlier day, or has run for longer than people work.
    pub may_be_forgotten: bool,
    /// Its task, or else its project.
    pub work_id: Option<Uuid>,
    pub work: Option<String>,
    pub description: Option<String>,
}

#[derive(Debug, Deserialize)]
pub struct Workplace {
    pub id: Uuid,
    pub name: String,
}

#[derive(Debug, Deserialize)]
pub struct View {
    pub id: Uuid,
    pub look_only: bool,
    pub seconds_left: i32,
}

/// Resolves a session and a `view_as_user_id` cookie. Nothing is cached, so every change of access applies
/// to the next request.
pub async fn effective_user(
    db: &Db,
    session_hash: &[u8],
    view_as: Option<Uuid>,
) -> Result<Option<EffectiveUser>> {
    db.call("resolve_session").bind(session_hash).bind(view_as).fetch_json().await
}

pub async fn effective_user_of_token(db: &Db, token_hash: &[u8]) -> Result<Option<EffectiveUser>> {
    db.call("resolve_token").bind(token_hash).fetch_json().await
}

impl EffectiveUser {
    pub(super) async fn begin(&self, db: &Db, mode: Mode) -> Result<Tx> {
        db.begin_with_token(self.identity(), self.token.map(|token| token.id), mode).await
    }

    /// A super admin whom the operator keeps out until they have a second factor.
    pub(crate) fn held_for_a_factor(self) -> Self {
        let demand = Demand {
            requirement: Requirement::Factor,
            of: None,
            due_at: Utc::now(),
            is_due: true,
            a_factor_will_do: true,
        };
        Self {
            sign_in: SignIn { demand: Some(demand), ..self.sign_in },
            organization: None,
            organizations: Vec::new(),
            is_member: false,
            is_super_admin: false,
            timer: None,
            grants: BTreeMap::new(),
            ..self
        }
    }

    pub fn id(&self) -> Uuid {
        self.user.id
    }

    pub fn identity(&self) -> Identity {
        Identity {
            user_id: self.user.id,
            real_user_id: self.real_user.id,
            org_id: self.organization.as_ref().map(|organization| organization.id),
            view_id: self.view.as_ref().map(|view| view.id),
        }
    }

    /// The scope that their roles and overrides give. SQL has a function of the same name, as for the
    /// next two.
    pub fn granted_scope(&self, permission: Permission) -> Option<Scope> {
        self.grants.get(permission.key()).copied()
    }

    /// The scope that counts in managing access, where an area that is switched off makes no difference.
    pub fn scope_with_every_area_on(&self, permission: Permission) -> Option<Scope> {
        self.grants_with_areas_off.as_ref().unwrap_or(&self.grants).get(permission.key()).copied()
    }

    /// The granted scope, cut down to that of each permission which this one needs.
    pub fn effective_scope(&self, permission: Permission) -> Option<Scope> {
        permission.chain().map(|needed| self.granted_scope(needed)).min().flatten()
    }

    pub fn has_permission(&self, permission: Permission) -> bool {
        self.granted_scope(permission).is_some()
    }

    /// For what people do for themselves, such as logging time. A super admin needs a membership for that.
    pub fn holds_as_member(&self, permission: Permission) -> bool {
        self.has_membership && self.has_permission(permission)
    }

    pub fn require_as_member(&self, permission: Permission) -> Result<()> {
        self.require_permission(permission)?;
        let refusal = || AppError::forbidden("Only a member of this organization can do this here.");
        self.has_membership.then_some(()).ok_or_else(refusal)
    }

    /// Whether the granted scope is wide enough for a row at `distance`.
    pub fn reaches(&self, permission: Permission, distance: Scope) -> bool {
        self.granted_scope(permission) >= Some(distance)
    }

    /// Whether the effective scope is wide enough for a row at `distance`.
    pub fn reaches_effectively(&self, permission: Permission, distance: Scope) -> bool {
        self.effective_scope(permission) >= Some(distance)
    }

    pub fn require_permission(&self, permission: Permission) -> Result<Scope> {
        self.granted_scope(permission).ok_or_else(|| {
            if self.token.is_some_and(|token| token.is_cut) {
                let key = permission.key();
                return AppError::forbidden(format!(
                    "This takes {key}, which this token or its person lacks."
                ));
            } else if self.scope_with_every_area_on(permission).is_some() {
                return AppError::forbidden(
                    "Your organization has switched this area off. It can be switched on again in Settings.",
                );
            }
            permission.refusal()
        })
    }

    /// The distance of a row that has an owner and no `team` scope.
    pub fn distance_to(&self, owner_id: Uuid) -> Scope {
        if owner_id == self.id() { Scope::Own } else { Scope::All }
    }

    pub fn is_viewing_as(&self) -> bool {
        self.view.is_some()
    }

    pub fn is_look_only(&self) -> bool {
        self.view.as_ref().is_some_and(|view| view.look_only)
    }

    /// Why nothing can be saved in this request.
    pub fn why_read_only(&self) -> Option<AppError> {
        let token = self.token.filter(|token| token.is_read_only);
        (self.is_look_only().then(AppError::look_only))
            .or(token.map(|_| AppError::forbidden("This token is read-only.")))
    }

    pub fn can_enter_view_as(&self) -> bool {
        self.is_super_admin && self.organization.is_some()
    }

    pub fn view_policy(&self) -> ViewPolicy {
        self.organization.as_ref().map(|organization| organization.view_policy).unwrap_or_default()
    }

    pub fn needs_second_approver(&self) -> bool {
        self.organization.as_ref().is_some_and(|organization| organization.needs_second_approver)
    }

    pub fn role_label(&self) -> &str {
        if self.is_super_admin { "super admin" } else { self.roles.first().map_or("no role", String::as_str) }
    }

    pub fn view_as_label(&self) -> Option<String> {
        self.is_viewing_as().then(|| format!("{} ({})", self.user.name, self.role_label()))
    }

    pub fn time_zone(&self) -> Zone {
        self.organization
            .as_ref()
            .and_then(|organization| organization.time_zone.parse().ok())
            .unwrap_or(Zone::UTC)
    }

    /// Of new proformas. Each keeps the one that it was drafted in.
    pub fn currency(&self) -> Currency {
        Currency::of(self.organization.as_ref().map_or("", |organization| &organization.currency))
    }

    pub fn first_weekday(&self) -> Weekday {
        self.organization
            .as_ref()
            .and_then(|organization| organization.first_weekday.checked_sub(1)?.try_into().ok())
            .unwrap_or(Weekday::Mon)
    }

    pub fn today(&self) -> NaiveDate {
        Utc::now().with_timezone(&self.time_zone()).date_naive()
    }

    /// What the browser may know: the permissions context, and the answer of `/api/v1/me`.
    pub fn permissions(&self) -> shared::Permissions {
        let person = |person: &Person| shared::Person {
            id: person.id.to_string(),
            name: person.name.clone(),
            email: person.email.clone(),
        };
        shared::Permissions {
            user: person(&self.user),
            real_user: person(&self.real_user),
            organization: self.organization.as_ref().map(|organization| shared::Organization {
                id: organization.id.to_string(),
                name: organization.name.clone(),
            }),
            roles: self.roles.clone(),
            role_label: self.role_label().to_owned(),
            is_super_admin: self.is_super_admin,
            is_viewing_as: self.is_viewing_as(),
            view_as_label: self.view_as_label(),
            view_is_look_only: self.is_look_only(),
            view_seconds_left: self.view.as_ref().map(|view| view.seconds_left),
            permissions: self
                .grants
                .iter()
                .map(|(key, scope)| (key.clone(), scope.key().to_owned()))
                .collect(),
            sections: sections::open_to(self).map(|section| section.path.to_owned()).collect(),
        }
    }
}

/// The names that an earlier release offered.
#[doc(hidden)]
impl EffectiveUser {
    #[deprecated = "use `granted_scope`"]
    pub fn scope(&self, permission: Permission) -> Option<Scope> {
        self.granted_scope(permission)
    }

    #[deprecated = "use `has_permission`"]
    pub fn has(&self, permission: Permission) -> bool {
        self.has_permission(permission)
    }

    #[deprecated = "use `reaches_effectively`"]
    pub fn reaches_within(&self, permission: Permission, needed: Permission, distance: Scope) -> bool {
        self.reaches(permission, distance) && self.reaches(needed, distance)
    }
}
