use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::LinkEntries,
    choices::{Links, MOST_ASKED},
    store,
};
use crate::{
    access::Permission,
    error::Result,
    http::Visit,
    input::{Field, parse},
    ui::{Empty, Form, Hidden, Page, PageHeader, Pager},
};

/// How many names come before this page. They are sums, and so have no key to page by.
pub(super) const SKIPPED: Field = Field::new("after", "Page");

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::EntriesEdit)?;
    let skipped = visit.query.read(|f| f.optional(SKIPPED, parse::number))?.unwrap_or(0);
    let names = store::unlinked_names(&mut tx, skipped).await?;
    let next = (names.len() > MOST_ASKED).then(|| skipped.saturating_add(MOST_ASKED as i32).to_string());
    let links = Links::propose(&mut tx, names).await?;
    let locked = (!tx.user.has_permission(Permission::EntriesEditTransferred))
        .then_some(" Transferred entries are left out, since you may not change them.");
    Ok(Page::new("Link entries to projects", move || {
        let lead = format!("Each entry keeps its own text.{}", locked.unwrap_or_default());
        let body = if links.is_empty() {
            view! {
                <Empty title="Nothing to link">
                    "A project's name appears here while entries have it as text only."
                </Empty>
            }
            .into_any()
        } else {
            view! {
                <Form id="links" action=LinkEntries::PATH>
                    <Hidden name=SKIPPED.name value=skipped />
                    {links.table()}
                    <div class="actions"><button class="primary">"Link entries"</button></div>
                </Form>
            }
            .into_any()
        };
        view! {
            <PageHeader title="Link entries to projects" lead parent=("/entries".to_owned(), "Entries") />
            <div class="card">{body} <Pager next /></div>
        }
        .into_any()
    }))
}
