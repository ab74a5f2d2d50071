mod export;
mod guard;
mod list;
mod overview;
pub mod pickers;
mod query;
mod summary;
mod write;

pub use export::{export, export_transferred};
pub use guard::{Comment, Edit, See, guard_assignee, guard_entry, guard_entry_ids};
pub use list::{Origin, origin, page};
pub use overview::{Totals, latest_date, overview, totals};
pub use query::{list as list_query, select_from};
pub use summary::{Group, summary, weeks};
pub use write::{create, delete, is_repeated, lock_entries, update, update_many};

/// The first half of the query for an [`Entry`](super::model::Entry), which as a whole reads
/// `with found as (select ENTRY_COLUMNS from entries_here e …) WITH_NAMES`.
const ENTRY_COLUMNS: &str = "
    e.org_id, e.id, e.member_id, e.team_id, e.date, e.start_time, e.end_time, e.seconds,
    e.client, e.project, e.task, e.description, e.tags, e.billable, e.version, e.distance,
    e.transfer_id is not null as is_transferred";

/// The second half. It looks up names and counts comments only for the entries that were found.
const WITH_NAMES: &str = "
    select e.*, m.name as person, t.name as team, c.*,
           e.is_transferred and e.id = any (
               (select billed_entries_among(array(select id from found where is_transferred)))::uuid[]) as is_billed,
           (select locked_days()) @> e.date as is_in_locked_month
    from found e
    join member_names(array(select member_id from found)) m on m.id = e.member_id
    join team_names(array(select distinct team_id from found)) t on t.id = e.team_id,
    lateral (select count(*) as comments, count(*) filter (where not is_resolved) as open_comments
             from entry_comments c
             where (c.org_id, c.entry_id) = (e.org_id, e.id)) c";
