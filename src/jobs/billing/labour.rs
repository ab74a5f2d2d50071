//! The rows behind a figure of labour: what each person's hours cost.

use leptos::prelude::*;

use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    http::Visit,
    jobs::results::ReportFilter,
    list::{Filters, Period},
    money::{Currency, Decimal},
    ui::{Badge, Empty, Page, PageHeader, Table, Tone},
};

const MOST_ROWS: usize = 1000;

struct Labour {
    person: String,
    project: Option<String>,
    seconds: i64,
    /// `None` for hours with no cost rate.
    cost: Option<(Currency, Decimal)>,
}

async fn load(tx: &mut Acting, filter: ReportFilter) -> Result<Vec<Labour>> {
    tx.user.require_permission(Permission::LabourManage)?;
    let query = sqlx::query!(
        r#"select person as "person!", project_name(project_id) as project, currency, max(decimals) as decimals,
                  sum(seconds)::bigint as "seconds!", sum(labour) as labour
           from labour_costs($1, $2, $3, $4)
           group by person_id, person, project_id, currency order by lower(person), person_id, 2"#,
        filter.from,
        filter.to,
        filter.customer,
        filter.project
    );
    let rows = query.map(|row| Labour {
        person: row.person,
        project: row.project,
        seconds: row.seconds,
        cost: row
            .currency
            .zip(row.decimals)
            .map(|(code, places)| Currency::stored(&code, places))
            .zip(row.labour),
    });
    Ok(rows.fetch_all(tx.conn()).await?)
}

/// Says that labour is understated, if some hours have no cost rate.
pub async fn unrated_note(tx: &mut Acting, filter: ReportFilter) -> Result<Option<(String, String)>> {
    if !tx.user.has_permission(Permission::LabourManage) {
        return Ok(None);
    }
    let query = sqlx::query_scalar!(
        r#"select coalesce(sum(seconds), 0)::bigint as "seconds!"
           from labour_costs($1, $2, $3, $4, is_rated => false)"#,
        filter.from,
        filter.to,
        filter.customer,
        filter.project
    );
    let seconds = query.fetch_one(tx.conn()).await?;
    let text = format!("Labour leaves out {} hours that have no cost rate.", format::hours(seconds));
    Ok((seconds > 0).then(|| (text, filter.labour_url())))
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (filter, error) = visit.query.read_partly(|f| ReportFilter::read(f, &tx.user));
    let rows = load(&mut tx, filter).await?;
    let period = Period::new(&tx.user, filter.dates());
    let refusal = error.clone();
    let page = Page::new("Labour", move || {
        let whose = match (filter.customer, filter.project) {
            (None, None) => "Every entry",
            (_, Some(_)) => "Every entry of one project",
            (Some(_), None) => "Every entry for one customer",
        };
        let lead = format!("{whose}, billable or not, at its person's cost rate on its day.");
        view! {
            <PageHeader title="Labour" lead parent=(filter.full_url(), "Profit and loss")>
                <a class="button" href="/billing/costs">"Cost rates"</a>
            </PageHeader>
            <Filters error period />
            <div class="card">{table(rows)}</div>
        }
        .into_any()
    });
    Ok(page.with_status_of(refusal))
}

fn table(rows: Vec<Labour>) -> AnyView {
    if rows.is_empty() {
        return view! { <Empty title="No labour in these dates">"It takes entries, and cost rates for their people."</Empty> }
            .into_any();
    }
    let seconds: i64 = rows.iter().map(|row| row.seconds).sum();
    let total = super::values::by_currency(rows.iter().filter_map(|row| row.cost));
    let rest =
        (rows.len() > MOST_ROWS).then(|| format!("The total has {} more rows.", rows.len() - MOST_ROWS));
    let row = |row: Labour| {
        let cost = match row.cost {
            Some((currency, amount)) => currency.money(amount).into_any(),
            None => view! { <Badge text="No cost rate" tone=Tone::Bad /> }.into_any(),
        };
        view! {
            <tr>
                <td class="lead"><bdi>{row.person}</bdi></td>
                <td><bdi>{row.project.unwrap_or_else(|| "No project".to_owned())}</bdi></td>
                <td class="number" data-label="Hours">{format::hours(row.seconds)}</td>
                <td class="number" data-label="Labour">{cost}</td>
            </tr>
        }
    };
    view! {
        <Table columns=&["Person", "Project", ">Hours", ">Labour"]>
            {rows.into_iter().take(MOST_ROWS).map(row).collect_view()}
            <tr class="group">
                <td class="lead" colspan="2">"Total"</td>
                <td class="number" data-label="Hours">{format::hours(seconds)}</td>
                <td class="number" data-label="Labour">{total}</td>
            </tr>
        </Table>
        {rest.map(|rest| view! { <p class="muted">{rest}</p> })}
    }
    .into_any()
}
