use leptos::prelude::*;

use super::{
    frame::{Frame, totals_line},
    rows::{COLUMNS, row},
};
use crate::{
    access::Permission,
    error::Result,
    http::Visit,
    list::{BulkActions, Results},
    timesheets::entries::{
        filter::{Cursor, SORTS, is_oldest_first},
        model::can_edit_entry,
        store,
    },
    ui::{Page, PermissionGate},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (mut frame, place) =
        Frame::load(&mut tx, &visit.query, |f| (Cursor::read(f), is_oldest_first(f))).await?;
    let Some((after, is_oldest_first)) = place else {
        return Ok(frame.around("Entries", None, SORTS, || ().into_any()));
    };
    let (totals, rows) =
        store::page(&mut tx, &mut frame.filter, frame.latest_month, after, is_oldest_first).await?;
    let editor =
        Some(tx.user.clone()).filter(|user| rows.items.iter().any(|entry| can_edit_entry(user, entry)));
    let steps = vec![("edit", "Edit selected"), ("delete", "Delete selected")];
    let bulk = editor.is_some().then_some(BulkActions { page: "/entries/bulk", steps, is_popup: false });
    let columns = if editor.is_some() { COLUMNS } else { &COLUMNS[1..] };
    Ok(frame.around("Entries", None, SORTS, move || {
        let row = move |entry| row(entry, editor.as_deref());
        view! {
            <Results rows columns row bulk totals=totals_line(totals) empty="No entries here" always_explains=true>
                "Try other dates or fewer filters. "
                <PermissionGate
                    permission=Permission::ImportsManage
                    fallback=|| "Your hours appear once they are imported."
                >
                    "To bring hours in, " <a href="/import">"import a time export"</a> "."
                </PermissionGate>
            </Results>
        }
        .into_any()
    }))
}
