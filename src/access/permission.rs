//! What a permission is. Each feature declares its own with [`permissions!`](crate::permissions).
//!
//! The declaration is the only place that describes a permission: the database's catalogue, the pages that
//! manage access and the manual's grid all follow from it. Who holds one today is in the database alone.

use crate::error::AppError;
use serde::Serialize;

use super::{Scope, sections::Section};
use crate::installed::Installed;

/// What the features have declared, in their order.
pub trait Catalogue {
    const PERMISSIONS: &'static [Permission];
    const SECTIONS: &'static [Section];
}

/// The roles that a new organization starts with. Its owner role holds everything, and so is never named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BuiltInRole {
    Admin,
    Manager,
    Member,
    Executive,
    Ops,
    Finance,
    Viewer,
    Regulator,
}

/// Whose names `people_in_reach` gives to a holder, within their scope, to fill a picker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Picks {
    Nobody,
    Members,
    /// For a filter, which must also find the rows of those who have left.
    MembersAndLeavers,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Declaration {
    pub key: &'static str,
    /// Completes "permission to …".
    pub allows: &'static str,
    /// The heading that it stands under.
    pub area: &'static str,
    pub scopes: &'static [Scope],
    /// It counts only while this one is held.
    pub needs: Option<Permission>,
    pub holders: &'static [(BuiltInRole, Scope)],
    /// Organizations that exist already give a new permission to whoever holds its kin. With no kin, only
    /// their owners get it.
    pub kin: Option<Permission>,
    pub picks: Picks,
    /// Whether `team` means one's direct reports, so that a change of *reports to* changes what it reaches.
    pub follows_reporting_lines: bool,
}

impl Declaration {
    /// What a declaration has for the fields that it leaves out.
    pub const DEFAULT: Self = Self {
        key: "",
        allows: "",
        area: "",
        scopes: &[Scope::All],
        needs: None,
        holders: &[],
        kin: None,
        picks: Picks::Nobody,
        follows_reporting_lines: true,
    };
}

/// Declares permissions as constants of [`Permission`], and lists them in `PERMISSIONS`.
/// Between the braces go the fields of [`Declaration`] that differ from its default.
#[macro_export]
macro_rules! permissions {
    (area: $area:expr; $($name:ident($key:literal, $allows:literal) { $($field:ident: $value:expr,)* })+) => {
        // They are used as an enum's variants would be.
        #[allow(non_upper_case_globals)]
        impl $crate::access::Permission {
            $(pub const $name: Self = Self::new(&$crate::access::Declaration {
                key: $key,
                allows: $allows,
                area: $area,
                $($field: $value,)*
                ..$crate::access::Declaration::DEFAULT
            });)+
        }

        pub const PERMISSIONS: &[$crate::access::Permission] = &[$($crate::access::Permission::$name),+];
    };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Permission(&'static Declaration);

impl Permission {
    pub const ALL: &[Self] = Installed::PERMISSIONS;

    pub const fn new(declaration: &'static Declaration) -> Self {
        Self(declaration)
    }

    pub fn declaration(self) -> &'static Declaration {
        self.0
    }

    pub fn key(self) -> &'static str {
        self.0.key
    }

    /// Completes "permission to …".
    pub fn allows(self) -> &'static str {
        self.0.allows
    }

    /// The heading that it stands under.
    pub fn area(self) -> &'static str {
        self.0.area
    }

    /// What it allows, to stand by itself.
    pub fn title(self) -> String {
        let mut letters = self.allows().chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }

    /// The permission itself and everything that it needs, however indirectly.
    pub fn chain(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |permission| permission.0.needs)
    }

    /// What someone who lacks it is told.
    pub fn refusal(self) -> AppError {
        AppError::forbidden(format!("This takes the permission to {}, which you don't have.", self.allows()))
    }

    /// The one that `error` is the [`refusal`](Self::refusal) of.
    pub fn missing_in(error: &AppError) -> Option<Self> {
        Self::ALL.iter().copied().find(|permission| permission.refusal() == *error)
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|permission| permission.key() == key)
    }

    pub fn parse(typed: &str) -> Result<Self, String> {
        Self::from_key(typed).ok_or_else(|| "Choose a permission from the list.".to_owned())
    }
}

/// Only the placeholder of a field that failed to read.
impl Default for Permission {
    fn default() -> Self {
        Self::PeopleView
    }
}

impl AsRef<str> for Permission {
    fn as_ref(&self) -> &str {
        self.key()
    }
}

impl std::fmt::Debug for Permission {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.key())
    }
}
