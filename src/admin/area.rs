use crate::access::{areas::Area, permissions};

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
        ("pictures", "picture"),
        ("notices", "notice"),
        ("views", "view"),
        ("audit_log", "audit record"),
    ],
    row_kinds: &[],
    belongings: &[],
};
