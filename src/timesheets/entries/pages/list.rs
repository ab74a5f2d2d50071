use std::sync::Arc;

use leptos::prelude::*;

use super::{
    filters::{Filters, MonthLinks},
    rows::EntryTable,
};
use crate::{
    access::{Acting, EffectiveUser, Permission},
    db::Paged,
    error::Result,
    format,
    http::Visit,
    input::Fields,
    islands::BulkSelection,
    timesheets::entries::{
        filter::{Cursor, Dates, Filter},
        model::{Entry, can_edit_entry},
        store::{self, Facets, Totals},
    },
    ui::{Empty, Here, Hidden, Page, PageHeader, Pager, PermissionGate, Stat},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let query = with_default_dates(&mut tx, visit.query).await?;
    let (filter, after) = match query.read(|f| (Filter::read(f), Cursor::read(f))) {
        Ok(read) => read,
        Err(error) => {
            let status = error.status();
            let body =
                move || view! { <Header /> <Filters query facets=Facets::default() error=Some(error) /> };
            return Ok(Page::new("Entries", body).with_status(status));
        }
    };
    let entries = store::page(&mut tx, &filter, after).await?;
    let totals = store::totals(&mut tx, &filter).await?;
    let facets = store::facets(&mut tx, &filter).await?;
    let user = tx.user.clone();

    Ok(Page::new("Entries", move || {
        view! {
            <Header />
            <MonthLinks dates=filter.dates query=query.clone() />
            <Filters query facets error=None />
            <TotalsRow totals />
            <div class="card"><Results entries user /></div>
        }
    }))
}

/// The address, with the dates of the latest month that has entries if it names none.
pub(super) async fn with_default_dates(tx: &mut Acting, query: Fields) -> Result<Fields> {
    if !Filter::wants_latest_month(&query) {
        return Ok(query);
    }
    let month = Dates::month_of(store::latest_date(tx).await?.unwrap_or(tx.user.today()));
    let after = query.get("after").map(str::to_owned);
    Ok(after.into_iter().fold(month.into_query(query), |query, after| query.with("after", after)))
}

#[component]
fn Header() -> impl IntoView {
    view! {
        <PageHeader title="Entries">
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
