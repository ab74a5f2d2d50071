use leptos::prelude::*;

use super::Here;

/// Its children are the rows. On a narrow screen each row becomes a small card, led by its `td.lead`.
#[component]
pub fn Table(
    /// A leading `>` aligns a column of numbers to the right; a leading `.` hides a heading from sight.
    columns: &'static [&'static str],
    children: Children,
) -> impl IntoView {
    let headings = columns.iter().map(|column| {
        let label = column.trim_start_matches(['>', '.']);
        view! {
            <th scope="col" class=column.starts_with('>').then_some("number")>
                <span class=column.starts_with('.').then_some("unseen")>{label}</span>
            </th>
        }
    });
    view! {
        <table>
            <thead><tr>{headings.collect_view()}</tr></thead>
            <tbody>{children()}</tbody>
        </table>
    }
    .into_any()
}

/// Links to the next page of a list, and back to its first. `next` is [`Paged::next`](crate::db::Paged).
#[component]
pub fn Pager(next: Option<String>) -> impl IntoView {
    let Here { path, query } = Here::get();
    let first = query.get("after").is_some().then(|| query.clone().without("after").url(&path));
    let next = next.map(|key| query.with("after", key).url(&path));
    (first.is_some() || next.is_some()).then(|| {
        view! {
            <div class="pager">
                {first.map(|href| view! { <a class="button" href=href>"← First page"</a> })}
                {next.map(|href| view! { <a class="button" rel="next" href=href>"Next page →"</a> })}
            </div>
        }
        .into_any()
    })
}
