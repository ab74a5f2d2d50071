//! A filter as SQL. Only the conditions in use are written, so each shape of filter gets a plan of its own.

use sqlx::{Postgres, QueryBuilder};

use crate::{
    access::EffectiveUser,
    db,
    list::{ListQuery, Listing},
    timesheets::{
        entries::filter::{Filter, Status},
        reach::visible_entries,
    },
};

/// `{select} from entries_here e where …`, for the visible entries that pass the filter.
pub fn select_from(select: &str, user: &EffectiveUser, filter: &Filter) -> QueryBuilder<Postgres> {
    let mut query =
        QueryBuilder::new(format!("{select} from entries_here e where {}", visible_entries(user)));
    push_conditions(&mut query, filter);
    query
}

/// For the API. The page has a query of its own, which finds its fifty rows before it looks up their names.
pub fn list(user: &EffectiveUser, filter: &Filter, listing: &Listing) -> ListQuery {
    let columns = "e.*, member_name(member_id) as person, team_name(team_id) as team,
                   transfer_id is not null as is_transferred";
    ListQuery::new(columns, "entries_here e", visible_entries(user), listing)
        .and_with(|sql| push_conditions(sql, filter))
}

/// Adds the filter's conditions, each of which starts with `and`.
pub(super) fn push_conditions(query: &mut QueryBuilder<Postgres>, filter: &Filter) {
    for (condition, date) in [(" and e.date >= ", filter.dates.from), (" and e.date <= ", filter.dates.to)] {
        if let Some(date) = date {
            query.push(condition).push_bind(date);
        }
    }
    for (condition, id) in [
        (" and e.member_id = ", filter.member_id),
        (" and e.team_id = ", filter.team_id),
        (" and e.project_id = ", filter.project_id),
        (" and e.import_id = ", filter.import_id),
        (" and e.transfer_id = ", filter.transfer_id),
    ] {
        if let Some(id) = id {
            query.push(condition).push_bind(id);
        }
    }
    for (condition, name) in [(" and e.client = ", &filter.client), (" and e.project = ", &filter.project)] {
        if let Some(name) = name {
            query.push(condition).push_bind(name);
        }
    }
    for word in filter.text.iter().flat_map(|text| text.split_whitespace()) {
        query
            .push(" and concat_ws(' ', e.description, e.client, e.project, e.task, e.tags) ")
            .push(db::MATCHES)
            .push_bind(db::any_spelling(word));
    }
    query.push(match filter.status {
        Some(Status::Waiting) => " and e.transfer_id is null",
        Some(Status::Transferred) => " and e.transfer_id is not null",
        Some(Status::Unlinked) => " and e.project_id is null and e.billable is not false",
        Some(Status::Commented) => {
            " and e.id = any (array(select entry_id from entry_comments
                                    where org_id = current_org_id() and not is_resolved))"
        }
        None => "",
    });
}
