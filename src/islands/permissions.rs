//! The one reactive context of who is working and what they hold. Gates read it on the server; the role
//! label, the banner and the switcher also follow it in the browser.

use std::collections::BTreeMap;

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::browser;

/// Also the answer of `GET /api/v1/me`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "ssr", derive(schemars::JsonSchema))]
pub struct Permissions {
    pub user: Person,
    pub real_user: Person,
    pub organization: Option<Organization>,
    pub roles: Vec<String>,
    pub role_label: String,
    pub is_super_admin: bool,
    pub is_viewing_as: bool,
    pub view_as_label: Option<String>,
    pub view_is_look_only: bool,
    pub view_seconds_left: Option<i32>,
    /// Each permission held, to its scope.
    pub permissions: BTreeMap<String, String>,
    /// The nav's paths.
    pub sections: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "ssr", derive(schemars::JsonSchema))]
pub struct Person {
    pub id: String,
    pub name: String,
    pub email: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "ssr", derive(schemars::JsonSchema))]
pub struct Organization {
    pub id: String,
    pub name: String,
}

impl Permissions {
    /// Who, and which organization, a form was drawn for.
    pub fn form_token(&self) -> String {
        [self.user.id.as_str(), ":", self.organization.as_ref().map_or("", |organization| &organization.id)]
            .concat()
    }
}

#[derive(Clone, Copy)]
pub struct PermissionsContext(RwSignal<Permissions>);

/// Outside a provider, as on the sign-in page, nothing is held.
pub fn use_permissions() -> PermissionsContext {
    use_context().unwrap_or_else(|| PermissionsContext(RwSignal::default()))
}

impl PermissionsContext {
    pub fn with<T>(self, read: impl FnOnce(&Permissions) -> T) -> T {
        self.0.with(read)
    }

    pub fn has_permission(self, permission: impl AsRef<str>) -> bool {
        self.with(|me| me.permissions.contains_key(permission.as_ref()))
    }

    /// Whether the feature behind a permission key is open, for code that has the key as text.
    pub fn can_access(self, permission_key: &str) -> bool {
        self.has_permission(permission_key)
    }

    /// Any role held, or "super admin" outside a view.
    pub fn is_role(self, role: &str) -> bool {
        self.with(|me| me.role_label == role || me.roles.iter().any(|held| held == role))
    }

    pub fn has_section(self, path: &str) -> bool {
        self.with(|me| me.sections.iter().any(|section| section == path))
    }

    pub fn can_enter_view_as(self) -> bool {
        self.with(|me| me.is_super_admin && me.organization.is_some())
    }

    pub fn is_look_only(self) -> bool {
        self.with(|me| me.view_is_look_only)
    }

    /// Asks the server again. A sign-in that has ended leaves nobody, holding nothing.
    pub(super) fn refresh(self) {
        browser::get("/api/v1/me", move |status, body| match serde_json::from_str(&body) {
            Ok(current) => self.0.set(current),
            Err(_) if status == 401 => self.0.set(Permissions::default()),
            Err(_) => {}
        });
    }
}

/// Filled on the server, and refreshed whenever the tab regains focus.
#[island]
pub fn PermissionProvider(permissions: Permissions, children: Children) -> impl IntoView {
    let context = PermissionsContext(RwSignal::new(permissions));
    provide_context(context);
    browser::in_browser(|| {
        browser::listen("focus", move |_| context.refresh());
        browser::listen("visibilitychange", move |_| {
            if !document().hidden() {
                context.refresh();
            }
        });
    });
    children()
}
