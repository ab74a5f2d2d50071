use std::sync::Arc;

use leptos::prelude::*;

use crate::{
    access::EffectiveUser,
    format,
    input::Fields,
    timesheets::entries::model::{Entry, Work, can_edit_entry, entry_url},
    ui::{Here, Table},
};

#[component]
pub(super) fn EntryTable(
    entries: Vec<Entry>,
    /// Adds a checkbox to each entry that this person may change.
    #[prop(optional)]
    editor: Option<Arc<EffectiveUser>>,
) -> impl IntoView {
    const COLUMNS: &[&str] = &[".Select", "Description", "Person", "Project", "Date", ">Duration", "Status"];
    let columns = if editor.is_some() { COLUMNS } else { &COLUMNS[1..] };
    let here = Here::get();
    // An entry's page leads back to this filter.
    let way_back = if here.path == "/entries" && here.url() != here.path {
        Fields::default().with("next", here.url())
    } else {
        Fields::default()
    };
    let rows = entries.into_iter().map(move |entry| {
        let tick = editor.as_ref().map(|user| {
            let label = format!("Select {}, {}", entry.person, format::date(entry.work.date));
            let checkbox = can_edit_entry(user, &entry).then(|| {
                view! { <input type="checkbox" name="id" value=entry.id.to_string() aria-label=label /> }
            });
            view! { <td class="tick">{checkbox}</td> }
        });
        let href = way_back.url(&entry_url(entry.id));
        let times = entry.work.times();
        let comments = comment_badge(&entry);
        let Work { date, seconds, client, project, description, .. } = entry.work;
        view! {
            <tr>
                {tick}
                <td class="lead">
                    <a class="clamp" href=href dir="auto" class:muted=description.is_none()>
                        {description.clone().unwrap_or_else(|| "No description".to_owned())}
                    </a>
                    {comments}
                </td>
                <td><bdi>{entry.person}</bdi> <small><bdi>{entry.team}</bdi></small></td>
                <td><bdi>{project}</bdi> <small><bdi>{client}</bdi></small></td>
                <td class="nowrap">{format::date(date)} <small>{times}</small></td>
                <td class="number">{format::duration(seconds)}</td>
                <td><StatusBadge is_transferred=entry.is_transferred /></td>
            </tr>
        }
        .into_any()
    });
    view! { <Table columns>{rows.collect_view()}</Table> }
}

fn comment_badge(entry: &Entry) -> Option<AnyView> {
    let (class, text) = match (entry.comments, entry.open_comments) {
        (0, _) => return None,
        (all, 0) => ("badge", format::count(all, "comment", "comments")),
        (_, open) => ("badge accent", format::count(open, "open comment", "open comments")),
    };
    Some(view! { <span class=class>{text}</span> }.into_any())
}

#[component]
fn StatusBadge(is_transferred: bool) -> impl IntoView {
    let (class, text) = if is_transferred { ("badge good", "Transferred") } else { ("badge", "Waiting") };
    view! { <span class=class>{text}</span> }
}
