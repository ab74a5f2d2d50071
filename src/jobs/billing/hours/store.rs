use sqlx::{Arguments, postgres::PgArguments};
use uuid::Uuid;

use super::model::{Backlog, Filter, Ready, State, View};
use crate::{
    access::{Acting, Permission},
    db::expect_rows,
    error::{AppError, Result},
    input::Reader,
    list::{Dates, ListQuery, Listing, Sort},
    money::Currency,
};

pub const SORTS: &[Sort] = &[
    Sort::by("oldest", "Oldest", "date", "date"),
    Sort::by("newest", "Newest", "date", "date").descending(),
];

pub fn list(filter: Filter, listing: &Listing) -> Result<ListQuery> {
    let mut arguments = PgArguments::default();
    arguments.add(filter.invoice).map_err(AppError::internal)?;
    arguments.add(filter.view.state()).map_err(AppError::internal)?;
    arguments.add(filter.dates.from).map_err(AppError::internal)?;
    arguments.add(filter.dates.to).map_err(AppError::internal)?;
    let scope = match filter.view {
        View::Unbilled => "standing <> 'not_hourly'",
        View::Blocked => "standing not in ('ready', 'not_hourly')",
        View::NotHourly => "standing = 'not_hourly'",
        View::Billed | View::WrittenOff | View::Elsewhere => "true",
    };
    let from = "billing_hours(of_invoice => $1, wanted => $2, since => $3, until => $4)";
    Ok(ListQuery::new("*", from, scope, listing)
        .with_arguments(arguments)
        .and_some("customer_id = ?", filter.customer)
        .and_some("project_id = ?", filter.project)
        .searching("person, project, customer, task, description"))
}

pub fn read(f: &mut Reader) -> (Filter, Listing) {
    (Filter::read(f), Listing::read(f, SORTS))
}

/// With `only`, that one customer's.
pub async fn backlog(tx: &mut Acting, dates: Dates, only: Option<Uuid>) -> Result<Backlog> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query!(
        r#"select customer_id, customer, currency as "currency!", max(decimals) as "decimals!", sum(value) as value,
                  count(*) as "entries!", sum(seconds) as "seconds!", min(date) as "first!", max(date) as "last!"
           from billing_hours('unbilled', $1, $2)
           where standing <> 'not_hourly' and ($3::uuid is null or customer_id = $3)
           group by customer_id, customer, currency, standing
           order by lower(customer), customer_id, currency"#,
        dates.from,
        dates.to,
        only
    );
    let mut backlog = Backlog::default();
    for row in query.fetch_all(tx.conn()).await? {
        if let (Some(customer_id), Some(customer), Some(value)) = (row.customer_id, row.customer, row.value) {
            let currency = Currency::stored(&row.currency, row.decimals);
            let (seconds, first_day, last_day) = (row.seconds, row.first, row.last);
            backlog.ready.push(Ready {
                customer_id,
                customer,
                currency,
                seconds,
                value,
                first_day,
                last_day,
            });
        } else {
            backlog.blocked += row.seconds;
            backlog.blocked_entries += row.entries;
        }
    }
    Ok(backlog)
}

/// The ids and the seconds of these hours. One that is not billing's to see fails them all.
pub async fn guard_ticked(tx: &mut Acting, ids: &[Uuid]) -> Result<Vec<(Uuid, i32)>> {
    tx.user.require_permission(Permission::InvoicesManage)?;
    let query =
        sqlx::query!(r#"select id as "id!", seconds as "seconds!" from transferred_seconds($1)"#, ids);
    let hours = query.map(|row| (row.id, row.seconds)).fetch_all(tx.conn()).await?;
    if hours.len() < ids.len() {
        return Err(AppError::NotFound);
    }
    Ok(hours)
}

pub async fn set_aside(tx: &mut Acting, ids: &[Uuid], state: State, note: Option<String>) -> Result<()> {
    let query = sqlx::query!("select set_hours_aside($1, $2, $3)", ids, state as State, note);
    expect_rows(query.execute(tx.conn()).await?, 1)
}
