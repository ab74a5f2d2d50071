use std::sync::Arc;

use leptos::prelude::*;

use super::{
    filters::{Filters, MonthLinks},
    rows::EntryTable,
};
use crate::{
    access::{Acting, EffectiveUser, Permission},
    db::Paged,
    error::{AppError, Result},
    format,
    http::Visit,
    input::Fields,
    islands::BulkSelection,
    timesheets::entries::{
        filter::{Cursor, Filter, Grouping},
        model::{Entry, can_edit_entry},
        store::{self, Facets, Totals},
    },
    ui::{DownloadLinks, Empty, Here, Hidden, Page, PageHeader, Pager, PermissionGate, Stat, Tabs},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let query = store::with_default_dates(&mut tx, visit.query).await?;
    let (filter, after) = match query.read(|f| (Filter::read(f), Cursor::read(f))) {
        Ok(read) => read,
        Err(error) => return Ok(bad_filter(query, error)),
    };
    let (entries, user) = (store::page(&mut tx, &filter, after).await?, tx.user.clone());
    filtered_page(&mut tx, query.without("by"), &filter, |_| {
        view! { <div class="card"><Results entries user /></div> }.into_any()
    })
    .await
}

/// What the list and the summaries share: the filter and its totals, above `body`.
pub(super) async fn filtered_page(
    tx: &mut Acting,
    query: Fields,
    filter: &Filter,
    body: impl FnOnce(Totals) -> AnyView + Send + 'static,
) -> Result<Page> {
    let (totals, facets, dates) =
        (store::totals(tx, filter).await?, store::facets(tx, filter).await?, filter.dates);
    Ok(Page::new("Entries", move || {
        let (plain, by) = (query.clone().without("after").without("by"), query.get("by"));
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
    }))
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
    view! {
        <div class="stats">
            <Stat label="Total" value=format::duration(totals.seconds) note=format!("{} in {}", hours(totals.seconds), format::entries(totals.entries)) />
            <Stat label="Billable" value=format::duration(totals.billable_seconds) note=hours(totals.billable_seconds) />
            <Stat label="Not yet transferred" value=format::duration(totals.waiting_seconds) note=hours(totals.waiting_seconds) />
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
                <PermissionGate permission=Permission::ImportsManage fallback=|| "Your hours appear once they are imported.">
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
