mod export;
mod guard;
mod list;
mod summary;
mod write;

pub use export::export;
pub use guard::{Comment, Edit, See, assignable_members, guard_assignee, guard_entry, guard_entry_ids};
pub use list::{
    Facets, Origin, Totals, facets, latest_date, origin, page, select_from, totals, with_default_dates,
};
pub use summary::{Group, summary};
pub use write::{create, delete, update, update_many};

/// The columns of an [`Entry`](super::model::Entry), from `entries_here e`.
const ENTRY_COLUMNS: &str = "
    e.id, e.member_id, member_name(e.member_id) as person, team_name(e.team_id) as team, e.date, e.start_time,
    e.end_time, e.seconds, e.client, e.project, e.task, e.description, e.tags, e.billable, e.version, e.distance,
    e.transfer_id is not null as is_transferred,
    (select count(*) from entry_comments c where (c.org_id, c.entry_id) = (e.org_id, e.id)) as comments,
    (select count(*) from entry_comments c
     where (c.org_id, c.entry_id) = (e.org_id, e.id) and not c.is_resolved) as open_comments";
