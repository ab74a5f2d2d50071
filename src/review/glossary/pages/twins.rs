//! The terms that are stored in several spellings, each with what merging them gives.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    error::Result,
    format,
    http::Visit,
    input::Options,
    review::glossary::{
        actions::MergeTerms,
        model::{SavedTerm, term_url},
        store,
        twins::{self, Twins},
    },
    ui::{Badge, Card, Confirm, Empty, Page, PageHeader, Table, Version},
};

const MOST_SHOWN: usize = 50;

pub async fn twins(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let all = store::twin_ids(&mut tx).await?;
    let shown = store::twins(&mut tx, &all[..all.len().min(MOST_SHOWN)].concat()).await?;
    let more = (all.len() > MOST_SHOWN)
        .then(|| format::count(all.len() - MOST_SHOWN, "more follows", "more follow"));
    Ok(Page::new("Twins", move || {
        view! {
            <PageHeader
                title="Twins"
                parent=("/glossary".to_owned(), "Glossary")
                lead="Terms that differ only in accents or the like. An analysis counts them once."
            />
            {shown.is_empty().then(|| view! {
                <div class="card"><Empty title="No twins">"Each term is in the glossary once."</Empty></div>
            })}
            {shown.into_iter().map(card).collect_view()}
            {more.map(|more| view! { <p class="muted">{more} " once these are merged."</p> })}
        }
    }))
}

fn card(twins: Twins) -> AnyView {
    let merged = twins.merged();
    let obstacle = twins::overflow(&merged);
    let button = obstacle.is_none().then(|| merge_button(&twins));
    let rows: Vec<AnyView> = [twins.kept].into_iter().chain(twins.others).map(row).collect();
    view! {
        <Card title=merged.text aside=move || button>
            {obstacle.map(|why| view! { <p class="callout">{why}</p> })}
            <Table columns=&["Term", "Category", "Severity", "Exceptions"]>{rows}</Table>
        </Card>
    }
    .into_any()
}

fn merge_button(twins: &Twins) -> AnyView {
    let id = twins.kept.id;
    let version = twins.version();
    let merged = twins.merged();
    let dropped = format::count(twins.others.len(), "other spelling is", "other spellings are");
    view! {
        <Confirm
            id=format!("merge-{id}")
            action=MergeTerms::PATH
            button="Merge"
            question="Merge these terms?"
            answer="Merge terms"
        >
            <Version id version />
            <p>
                "“" <bdi>{merged.text}</bdi> "” stays, in " <bdi>{merged.category}</bdi>
                {format!(" with {} severity, and gets every note and exception. ", merged.severity.key())}
                {format!("{dropped} deleted.")}
            </p>
        </Confirm>
    }
    .into_any()
}

fn row(SavedTerm { id, term, is_active, .. }: SavedTerm) -> AnyView {
    let exception = |text: String| view! { <div><bdi>{text}</bdi></div> };
    view! {
        <tr>
            <td class="lead">
                <a href=term_url(id)><bdi>{term.text}</bdi></a>
                {(!is_active).then(|| view! { " " <Badge text="Off" /> })}
                {term.note.map(|note| view! { <small><bdi class="clamp">{note}</bdi></small> })}
            </td>
            <td><bdi>{term.category}</bdi></td>
            <td><Badge text=term.severity.label() tone=term.severity.tone() /></td>
            <td class="muted">{term.exceptions.into_iter().map(exception).collect_view()}</td>
        </tr>
    }
    .into_any()
}
