//! The one table behind the nav and the route guards. A section's guard covers every address below it.

use icondata_core::Icon;

use super::{Catalogue, EffectiveUser, Permission};
use crate::{
    error::{AppError, Result},
    installed::Installed,
};

pub const SECTIONS: &[Section] = Installed::SECTIONS;

/// The nav's groups, from the top.
#[derive(Clone, Copy)]
pub enum NavGroup {
    Home,
    Work,
    Time,
    Jobs,
    Review,
    Organization,
}

impl NavGroup {
    const fn heading(self) -> &'static str {
        match self {
            Self::Home => "",
            Self::Work => "Work",
            Self::Time => "Time",
            Self::Jobs => "Jobs",
            Self::Review => "Review",
            Self::Organization => "Organization",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Section {
    pub path: &'static str,
    pub label: &'static str,
    /// The heading it stands under in the nav.
    pub group: &'static str,
    /// Two places for each group: the first is for a section that leads it.
    group_order: u8,
    pub icon: Icon,
    pub waiting: Option<WaitingCount>,
    /// `None` is open to every member.
    pub permission: Option<Permission>,
    /// Who may open it without the permission.
    also: fn(&EffectiveUser) -> bool,
}

/// The number beside a section in the nav.
#[derive(Clone, Copy)]
pub struct WaitingCount {
    /// An SQL function that counts up to ten. It runs on every request of whoever holds the section's
    /// permission, with no row security, so it must be quick and state its own scope.
    pub function: &'static str,
    /// What follows the number, such as "due".
    pub words: &'static str,
}

/// Sorts by group, and keeps the order within each. It is by hand because the library's sorts are not
/// `const`.
pub(crate) const fn in_nav_order<const N: usize>(mut sections: [Section; N]) -> [Section; N] {
    let mut sorted = 1;
    while sorted < N {
        let mut at = sorted;
        while at > 0 && sections[at - 1].group_order > sections[at].group_order {
            sections.swap(at - 1, at);
            at -= 1;
        }
        sorted += 1;
    }
    sections
}

impl Section {
    pub const fn new(
        group: NavGroup,
        path: &'static str,
        label: &'static str,
        permission: Permission,
    ) -> Self {
        Self { permission: Some(permission), ..Self::for_members(group, path, label) }
    }

    pub const fn for_members(group: NavGroup, path: &'static str, label: &'static str) -> Self {
        Self {
            path,
            label,
            group: group.heading(),
            group_order: 2 * group as u8 + 1,
            icon: icondata_lu::LuCircle,
            waiting: None,
            permission: None,
            also: |_| false,
        }
    }

    pub const fn with_icon(self, icon: Icon) -> Self {
        Self { icon, ..self }
    }

    /// Puts it first in its group, wherever its feature stands in the list.
    pub const fn leading(self) -> Self {
        Self { group_order: self.group_order & !1, ..self }
    }

    pub const fn counting(self, function: &'static str, words: &'static str) -> Self {
        Self { waiting: Some(WaitingCount { function, words }), ..self }
    }

    pub const fn also_open_to(self, also: fn(&EffectiveUser) -> bool) -> Self {
        Self { also, ..self }
    }

    pub fn contains(&self, path: &str) -> bool {
        path.strip_prefix(self.path)
            .is_some_and(|rest| rest.is_empty() || (rest.starts_with('/') && self.path != "/"))
    }

    fn admit(&self, user: &EffectiveUser) -> Result<()> {
        if user.organization.is_none() || !user.is_member {
            return Err(AppError::forbidden("You are not an active member of an organization here."));
        }
        let needed = self.permission.filter(|_| !(self.also)(user));
        needed.map_or(Ok(()), |permission| user.require_permission(permission).map(drop))
    }
}

/// The innermost section that holds `path`.
pub fn at(path: &str) -> Option<&'static Section> {
    SECTIONS.iter().filter(|section| section.contains(path)).max_by_key(|section| section.path.len())
}

pub fn open_to(user: &EffectiveUser) -> impl Iterator<Item = &'static Section> {
    SECTIONS.iter().filter(|section| section.admit(user).is_ok())
}

pub fn guard_route(user: &EffectiveUser, path: &str) -> Result<()> {
    at(path).map_or(Ok(()), |section| section.admit(user))
}
