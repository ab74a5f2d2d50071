use leptos::prelude::*;

use super::{
    model::{CURRENCY, Group, Grouping, ReportFilter},
    store,
};
use crate::{
    error::Result,
    format,
    http::Visit,
    jobs::{
        billing::{HourValues, unrated_note},
        summary::BEFORE_LABOUR,
    },
    list::{Dates, Filters, Period, ViewTabs},
    money::{self, Currency},
    ui::{Bar, BarChart, Card, Choice, Empty, Page, PageHeader, RankChart, Select, Stat, Table},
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
    let unbilled = HourValues::load(&mut tx, filter).await?.unbilled(&tx.user);
    let unrated = unrated_note(&mut tx, filter).await?;
    let refusal = error.clone();
    let figures = total.figures(filter);
    let page = Page::new("Profit and loss", move || {
        let views = Choice::all::<Grouping>();
        let elsewhere = other_currencies(&currencies, filter);
        let currencies = Choice::new(currency.code(), currency.code()).among(currencies);
        let has_several = currencies.len() > 1;
        view! {
            <PageHeader title="Profit and loss" lead="Before tax. A job counts on the day it was completed or cancelled, any other invoice on its date, and labour when it was worked." />
            <Filters error period export="/reports/pnl/export">
                {has_several.then(|| view! {
                    <Select field=CURRENCY choices=currencies value=currency.code().to_owned() />
                })}
            </Filters>
            {elsewhere} {narrowing(filter)} {stats(figures)} {not_yet_counted(unbilled, unrated)}
            <ViewTabs views />
            {body(groups, total, filter, has_several)}
        }
    });
    Ok(page.with_status_of(refusal))
}

/// A label, its text, and where the rows behind it are.
type Figure = (&'static str, String, Option<String>);

/// The two parts of the revenue stand under it.
fn stats(mut figures: Vec<Figure>) -> AnyView {
    let parts: Vec<String> = figures
        .extract_if(.., |(label, ..)| label.starts_with("From"))
        .map(|(label, value, _)| format!("{label}: {value}"))
        .collect();
    let stat = |(label, value, href): Figure| {
        let note = if label == "Revenue" { parts.join(" · ") } else { String::new() };
        view! { <Stat label value note href /> }
    };
    view! { <div class="stats">{figures.into_iter().map(stat).collect_view()}</div> }.into_any()
}

fn not_yet_counted(unbilled: Vec<Figure>, unrated: Option<(String, String)>) -> AnyView {
    let part = |(label, value, href): Figure| {
        let text = format!("{label}: {value}.");
        view! { " " {href.map_or(text.clone().into_any(), |href| view! { <a href=href>{text}</a> }.into_any())} }
    };
    let unbilled = (!unbilled.is_empty()).then(|| {
        view! { <p class="muted">"Work in these dates that is not yet billed." {unbilled.into_iter().map(part).collect_view()}</p> }
    });
    let unrated = unrated.map(
        |(text, href)| view! { <p class="callout"><span>{text} " " <a href=href>"See whose."</a></span></p> },
    );
    (unbilled, unrated).into_any()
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
        (Some(customer), _) if customer.is_nil() => "This is the part that has no customer. ",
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
                    "A job appears here once operations have completed it, and hours once their invoice is issued."
                </Empty>
            </div>
        }
        .into_any();
    }
    let bar = |group: &Group| Bar::amount(group.label.clone(), group.profit());
    let chart = if by == Grouping::Month {
        let bars: Vec<Bar> = groups.iter().skip(groups.len().saturating_sub(MOST_BARS)).map(bar).collect();
        view! { <BarChart title="Profit by month" bars /> }.into_any()
    } else {
        let bars: Vec<Bar> = groups.iter().take(MOST_BARS).map(bar).collect();
        view! { <RankChart title="The most profitable" bars /> }.into_any()
    };
    let has_labour = total.labour.is_some();
    let profit_label = if has_labour { "Profit" } else { BEFORE_LABOUR };
    let columns: &'static [&'static str] = match (by, has_labour) {
        (Grouping::Month, true) => &["Month", ">Jobs", ">Revenue", ">Cost", ">Labour", ">Profit", ">Margin"],
        (Grouping::Month, false) => {
            &["Month", ">Jobs", ">Revenue", ">Cost", ">Profit before labour", ">Margin"]
        }
        (_, true) => &["Name", ">Jobs", ">Revenue", ">Cost", ">Labour", ">Profit", ">Margin"],
        (_, false) => &["Name", ">Jobs", ">Revenue", ">Cost", ">Profit before labour", ">Margin"],
    };
    let row = move |group: Group, class: Option<&'static str>| {
        let [revenue, cost, labour, profit] =
            [group.revenue, group.cost, group.labour.unwrap_or_default(), group.profit()]
                .map(|amount| currency.amount(amount));
        let from_hours = (!group.from_hours.is_zero())
            .then(|| format!("{} from hours", currency.amount(group.from_hours)));
        let margin = money::percent_text(group.profit(), group.revenue);
        let label = match filter.link(&group) {
            Some(href) => view! { <a href=href><bdi>{group.label}</bdi></a> }.into_any(),
            None => view! { <bdi>{group.label}</bdi> }.into_any(),
        };
        view! {
            <tr class=class>
                <td class="lead">{label}</td>
                <td class="number" data-label="Jobs">{format::number(group.jobs)}</td>
                <td class="number" data-label="Revenue">{revenue} {from_hours.map(|text| view! { <small>{text}</small> })}</td>
                <td class="number" data-label="Cost">{cost}</td>
                {has_labour.then(|| view! { <td class="number" data-label="Labour">{labour}</td> })}
                <td class="number" data-label=profit_label>{profit}</td>
                <td class="number" data-label="Margin">{margin}</td>
            </tr>
        }
    };
    let left_out = (groups.len() > MOST_ROWS).then(|| {
        let text = format!("The total has {} more rows, which are in the export.", groups.len() - MOST_ROWS);
        view! { <p class="muted">{text}</p> }
    });
    view! {
        <Card title=format!("{profit_label} in {}", currency.code())>{chart}</Card>
        <div class="card">
            <Table columns>
                {groups.into_iter().take(MOST_ROWS).map(|group| row(group, None)).collect_view()} {row(total, Some("group"))}
            </Table>
            {left_out}
        </div>
    }
    .into_any()
}
