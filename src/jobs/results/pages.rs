use leptos::prelude::*;

use super::{
    model::{CURRENCY, Group, Grouping, ReportFilter},
    store,
};
use crate::{
    error::Result,
    format,
    http::Visit,
    jobs::summary,
    list::{Dates, Filters, Period, ViewTabs},
    money::{self, Currency},
    ui::{Bar, BarChart, Card, Choice, Empty, Page, PageHeader, RankChart, Select, Table},
};

const MOST_BARS: usize = 12;
const MOST_ROWS: usize = 500;

pub async fn report(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (filter, error) = visit.query.read_partly(|f| ReportFilter::read(f, &tx.user));
    let groups = store::groups(&mut tx, filter).await?;
    let currencies = store::currencies(&mut tx, filter).await?;
    let ReportFilter { from, to, currency, .. } = filter;
    let total = Group::total(&groups);
    let period = Period::new(&tx.user, Dates::between(from, to)).bounded();
    let refusal = error.clone();
    let figures = summary::figures(&tx.user, currency, Some(total.revenue), ("Cost", total.cost));
    let page = Page::new("Profit and loss", move || {
        let views = Choice::all::<Grouping>();
        let elsewhere = other_currencies(&currencies, filter);
        let currencies = Choice::new(currency.code(), currency.code()).among(currencies);
        let has_several = currencies.len() > 1;
        view! {
            <PageHeader title="Profit and loss" lead="Before tax. A job counts on the day it was completed or cancelled, and any other invoice on its date." />
            <Filters error period export="/reports/pnl/export">
                {has_several.then(|| view! {
                    <Select field=CURRENCY choices=currencies value=currency.code().to_owned() />
                })}
            </Filters>
            {elsewhere} {narrowing(filter)} {summary::stats(figures)}
            <ViewTabs views />
            {body(groups, total, filter, has_several)}
        }
    });
    Ok(page.with_status_of(refusal))
}

/// Currencies are never added up, so the report points to the others that these dates have.
fn other_currencies(used: &[Choice], filter: ReportFilter) -> Option<AnyView> {
    let link = |other: &Choice| {
        let href = ReportFilter { currency: Currency::of(&other.value), ..filter }.full_url();
        view! { " " <a href=href>{format!("Show {}.", other.value)}</a> }.into_any()
    };
    let links: Vec<AnyView> =
        used.iter().filter(|used| used.value != filter.currency.code()).map(link).collect();
    let text = format!(
        "These figures are in {} only. These dates have other currencies too.",
        filter.currency.code()
    );
    (!links.is_empty()).then(|| view! { <p class="callout"><span>{text} {links}</span></p> }.into_any())
}

fn narrowing(filter: ReportFilter) -> Option<AnyView> {
    let text = match (filter.customer, filter.project) {
        (None, None) => return None,
        (Some(_), _) => "This is one customer's part. ",
        (None, Some(project)) if project.is_nil() => "This is the part that has no project. ",
        (None, Some(_)) => "This is one project's part. ",
    };
    let href = ReportFilter { customer: None, project: None, ..filter }.full_url();
    Some(view! { <p class="callout"><span>{text} <a href=href>"Show everything."</a></span></p> }.into_any())
}

fn body(groups: Vec<Group>, total: Group, filter: ReportFilter, has_other_currencies: bool) -> AnyView {
    let ReportFilter { currency, by, .. } = filter;
    if groups.is_empty() && has_other_currencies {
        return ().into_any();
    } else if groups.is_empty() {
        return view! {
            <div class="card">
                <Empty title="No completed jobs in these dates">
                    "A job appears here once operations have completed it."
                </Empty>
            </div>
        }
        .into_any();
    }
    let bar = |group: &Group| Bar::amount(group.label.clone(), group.profit());
    let (chart, columns): (_, &'static [&'static str]) = match by {
        Grouping::Month => {
            let bars: Vec<Bar> =
                groups.iter().skip(groups.len().saturating_sub(MOST_BARS)).map(bar).collect();
            (
                view! { <BarChart title="Profit by month" bars /> }.into_any(),
                &["Month", ">Jobs", ">Revenue", ">Cost", ">Profit", ">Margin"],
            )
        }
        Grouping::Customer | Grouping::Project | Grouping::Job => {
            let bars: Vec<Bar> = groups.iter().take(MOST_BARS).map(bar).collect();
            (
                view! { <RankChart title="The most profitable" bars /> }.into_any(),
                &["Name", ">Jobs", ">Revenue", ">Cost", ">Profit", ">Margin"],
            )
        }
    };
    let row = move |group: Group, class: Option<&'static str>| {
        let [revenue, cost, profit] =
            [group.revenue, group.cost, group.profit()].map(|amount| currency.amount(amount));
        let margin = money::percent_text(group.profit(), group.revenue);
        let label = match filter.link(&group) {
            Some(href) => view! { <a href=href><bdi>{group.label}</bdi></a> }.into_any(),
            None => view! { <bdi>{group.label}</bdi> }.into_any(),
        };
        view! {
            <tr class=class>
                <td class="lead">{label}</td>
                <td class="number" data-label="Jobs">{format::number(group.jobs)}</td>
                <td class="number" data-label="Revenue">{revenue}</td>
                <td class="number" data-label="Cost">{cost}</td>
                <td class="number" data-label="Profit">{profit}</td>
                <td class="number" data-label="Margin">{margin}</td>
            </tr>
        }
    };
    let left_out = (groups.len() > MOST_ROWS).then(|| {
        let text = format!("The total has {} more rows, which are in the export.", groups.len() - MOST_ROWS);
        view! { <p class="muted">{text}</p> }
    });
    view! {
        <Card title=format!("Profit in {}", currency.code())>{chart}</Card>
        <div class="card">
            <Table columns>
                {groups.into_iter().take(MOST_ROWS).map(|group| row(group, None)).collect_view()} {row(total, Some("group"))}
            </Table>
            {left_out}
        </div>
    }
    .into_any()
}
