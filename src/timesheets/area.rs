use crate::access::{
    Permission,
    areas::{Area, Belonging, RowKind},
};

pub const AREA: Area = Area {
    name: super::permissions::AREA_NAME,
    tables: &[
        ("entries", "entry"),
        ("entry_comments", "comment"),
        ("teams", "team"),
        ("team_members", "roster line"),
        ("imports", "import batch"),
        ("uploads", "upload"),
        ("column_mappings", "column mapping"),
        ("person_matches", "match of a person"),
        ("project_links", "match of a project"),
        ("transfers", "transfer"),
    ],
    row_kinds: &[
        RowKind {
            table: "entries",
            label: "Entries",
            path: "/entries/*",
            permission: Permission::EntriesView,
            title: "'The entry of ' || member_name(member_id) || ' on ' || to_char(date, 'FMDD Mon YYYY')",
            distance: "distance_of_entry",
            reasons: ["its roster line is linked to them", "they own its team, or uploaded it"],
            also: None,
        },
        RowKind {
            table: "imports",
            label: "Import batches",
            path: "/import",
            permission: Permission::ImportsManage,
            title: "'The batch ' || file_name",
            distance: "distance_of_import",
            reasons: ["they uploaded it", ""],
            also: None,
        },
        RowKind {
            table: "teams",
            label: "Teams",
            path: "/team?team=*",
            permission: Permission::TeamsManage,
            title: "'The team ' || name",
            distance: "distance_of_team",
            reasons: ["they own it", ""],
            also: None,
        },
    ],
    belongings: &[
        Belonging {
            one: "team",
            many: "teams",
            permission: Permission::TeamsManage,
            opens_with: Some(Permission::TeamsManage),
            count: "select count_teams_of($1)",
            // A name is unique for its owner, so a clash gets the old owner's name and the end of its id added.
            hand_over: "update teams t
                    set owner_id = $2,
                        name = case
                            when exists (
                                select from teams o
                                where (o.org_id, o.owner_id, lower(o.name)) = (t.org_id, $2, lower(t.name)))
                            then left(name, 150)
                                 || ' (' || left(display_name($1), 40) || ' ' || right(id::text, 4) || ')'
                            else name end
                    where org_id = current_org_id() and owner_id = $1",
        },
        Belonging {
            one: "import batch",
            many: "import batches",
            permission: Permission::ImportsManage,
            opens_with: Some(Permission::ImportsManage),
            count: "select count_imports_of($1)",
            hand_over: "select hand_over_imports($1, $2)",
        },
    ],
};
