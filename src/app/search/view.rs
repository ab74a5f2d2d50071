use leptos::prelude::*;

use crate::{
    error::AppError,
    ui::{Empty, FilterForm, Here, Input, PageHeader, QUICK_SEARCH, SEARCH_PATH, SEARCH_RESULTS},
    view_as::{model::Candidate, pages::ViewAsChoices},
};

pub struct Found {
    pub groups: Vec<Group>,
    pub people_to_view: Vec<Candidate>,
}

pub struct Group {
    pub label: &'static str,
    pub links: Vec<Link>,
    /// The list that has the rest.
    pub more: Option<String>,
}

pub struct Link {
    pub href: String,
    pub title: String,
    pub note: Option<String>,
}

/// Where the search box leads without scripts. With them, it shows this page's results in its dialog.
pub fn page(found: Found, error: Option<AppError>) -> AnyView {
    let results = results(found, error.as_ref());
    view! {
        <PageHeader title="Search" />
        <FilterForm id="search-everything" action=SEARCH_PATH error>
            <Input field=QUICK_SEARCH kind="search" value=Here::value(QUICK_SEARCH) />
            <div class="actions"><button>"Search"</button></div>
        </FilterForm>
        <div class="card narrow"><div id=SEARCH_RESULTS class="hits">{results}</div></div>
    }
    .into_any()
}

fn results(Found { mut groups, people_to_view }: Found, error: Option<&AppError>) -> AnyView {
    groups.retain(|group| !group.links.is_empty());
    let count = groups.iter().map(|group| group.links.len()).sum::<usize>() + people_to_view.len();
    if let Some(error) = error {
        let message = error.to_string();
        return view! { <Empty title="That can't be searched for">{message}</Empty> }.into_any();
    } else if count == 0 {
        return view! {
            <Empty title="Nothing matches">
                "This finds pages, commands, people, projects, documents, tasks, calls, customers, jobs, \
                 invoices, payments, scripts, roster lines and recent entries. Each list also has a search of \
                 its own."
            </Empty>
        }
        .into_any();
    }
    view! {
        {groups.into_iter().map(group).collect_view()}
        {(!people_to_view.is_empty()).then(|| view! {
            <h2>"View as"</h2>
            <ViewAsChoices people=people_to_view />
        })}
    }
    .into_any()
}

fn group(Group { label, links, more }: Group) -> AnyView {
    let link = |Link { href, title, note }: Link| {
        view! { <li><a href=href><bdi>{title}</bdi> " " <small><bdi>{note}</bdi></small></a></li> }
    };
    let more =
        more.map(|href| view! { <li><a class="muted" href=href>{format!("More in {label} →")}</a></li> });
    view! { <h2>{label}</h2> <ul>{links.into_iter().map(link).collect_view()} {more}</ul> }.into_any()
}
