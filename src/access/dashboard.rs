use serde::Deserialize;

use crate::input::Options;

/// A membership's `custom_dashboard`. It chooses a layout, and grants nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "dashboard", rename_all = "snake_case")]
pub enum Dashboard {
    #[default]
    Default,
    Admin,
    Manager,
    Ops,
    Finance,
    Viewer,
}

impl Options for Dashboard {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Default, "default", "By their role"),
        (Self::Admin, "admin", "Admin"),
        (Self::Manager, "manager", "Manager"),
        (Self::Ops, "ops", "Operations"),
        (Self::Finance, "finance", "Finance"),
        (Self::Viewer, "viewer", "Viewer"),
    ];
}
