use std::sync::Arc;

use leptos::prelude::*;

use super::{
    filters::{Filters, MonthLinks},
    rows::EntryTable,
};
use crate::{
    access::{EffectiveUser, Permission},
    db::Paged,
    error::{AppError, Result},
    format,
    http::Visit,
    input::Fields,
    islands::BulkSelection,
    timesheets::entries::{
        filter::{Cursor, Dates, Filter, Grouping},
        model::{Entry, can_edit_entry},
        store::{self, Facets, Overview, Totals},
    },
    ui::{DownloadLinks, Empty, Here, Hidden, Page, PageHeader, Pager, PermissionGate, Stat, Tabs},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (mut filter, after) = match visit.query.read(|f| (Filter::read(f), Cursor::read(f))) {
        Ok(read) => read,
        Err(error) => return Ok(bad_filter(visit.query, error)),
    };
    let overview = store::overview(&mut tx, &mut filter, Filter::wants_latest_month(&visit.query)).await?;
    let entries = store::page(&mut tx, &filter, after).await?;
    let user = tx.user.clone();
    Ok(filtered_page("Entries", visit.query.without("by"), filter.dates, overview, |_| {
        view! { <div class="card"><Results entries user /></div> }.into_any()
    }))
}

/// What the list and the summaries share: the filter and its totals, above `body`.
pub(super) fn filtered_page(
    title: &'static str,
    query: Fields,
    dates: Dates,
    Overview { totals, facets, .. }: Overview,
    body: impl FnOnce(Totals) -> AnyView + Send + 'static,
) -> Page {
    let query = if Filter::wants_latest_month(&query) { dates.into_query(query) } else { query };
    Page::new(title, move || {
        let plain = query.clone().without("after").without("by");
        let by = query.get("by");
        let summaries = Grouping::ALL.map(|(key, label, _)| {
            (plain.clone().with("by", key).url("/entries/summary"), label, by == Some(key))
        });
        let tabs = [(plain.url("/entries"), "List", by.is_none())].into_iter().chain(summaries).collect();
        view! {
            <Header export=plain />
            <MonthLinks dates query=query.clone() />
            <Filters query facets error=None />
            <TotalsRow totals />
            <Tabs tabs />
            {body(totals)}
        }
    })
}

pub(super) fn bad_filter(query: Fields, error: AppError) -> Page {
    let status = error.status();
    Page::new(
        "Entries",
        move || view! { <Header /> <Filters query facets=Facets::default() error=Some(error) /> },
    )
    .with_status(status)
}

#[component]
fn Header(#[prop(optional)] export: Option<Fields>) -> impl IntoView {
    view! {
        <PageHeader title="Entries">
            {export.map(|query| view! { <DownloadLinks path="/entries/export" query /> })}
            <PermissionGate permission=Permission::EntriesEdit>
                <a class="button primary" href="/entries/new">"Add entry"</a>
            </PermissionGate>
        </PageHeader>
    }
}

#[component]
fn TotalsRow(totals: Totals) -> impl IntoView {
    let hours = |seconds: i64| format!("{} hours", format::hours(seconds));
    let total_note = format!("{} in {}", hours(totals.seconds), format::entries(totals.entries));
    view! {
        <div class="stats">
            <Stat label="Total" value=format::duration(totals.seconds) note=total_note />
            <Stat
                label="Billable"
                value=format::duration(totals.billable_seconds)
                note=hours(totals.billable_seconds)
            />
            <Stat
                label="Not yet transferred"
                value=format::duration(totals.waiting_seconds)
                note=hours(totals.waiting_seconds)
            />
        </div>
    }
}

#[component]
fn Results(entries: Paged<Entry>, user: Arc<EffectiveUser>) -> impl IntoView {
    let Paged { items, next } = entries;
    if items.is_empty() {
        return view! {
            <Empty title="No entries here">
                "Try other dates or fewer filters. "
                <PermissionGate
                    permission=Permission::ImportsManage
                    fallback=|| "Your hours appear once they are imported."
                >
                    "To bring hours in, " <a href="/import">"import a time export"</a> "."
                </PermissionGate>
            </Empty>
            <Pager next />
        }
        .into_any();
    }
    if !items.iter().any(|entry| can_edit_entry(&user, entry)) {
        return view! { <EntryTable entries=items /> <Pager next /> }.into_any();
    }
    view! {
        <form action="/entries/bulk" class="bulk">
            <Hidden name="next" value=Here::get().url() />
            <div class="bulk-bar">
                <BulkSelection />
                <button name="do" value="edit" class="when-selected">"Edit selected"</button>
                <button name="do" value="delete" class="when-selected wary">"Delete selected"</button>
            </div>
            <EntryTable entries=items editor=user />
        </form>
        <Pager next />
    }
    .into_any()
}
