//! People on the dashboard.

use leptos::prelude::*;

use super::store::{self, Headcount};
use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    ui::{Avatar, Card},
};

pub async fn people(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::PeopleManage) {
        return Ok(Vec::new());
    }
    let Headcount { active, deactivated, invited } = store::headcount(tx).await?;
    let figure = |(label, count, href): (&'static str, i64, &'static str)| {
        view! { <a href=href><strong>{format::number(count)}</strong> " " <small>{label}</small></a> }
    };
    let figures = [
        ("Active", active, "/settings/users?status=active"),
        ("Invited", invited, "/settings/users/invitations"),
        ("Deactivated", deactivated, "/settings/users?status=deactivated"),
    ];
    Ok(vec![Box::new(move || {
        view! {
            <Card title="People" aside=|| view! { <a href="/settings/users">"All users"</a> }>
                <div class="headcount">{figures.into_iter().map(figure).collect_view()}</div>
            </Card>
        }
        .into_any()
    })])
}

/// For those who can't change anyone's access themselves.
pub async fn whom_to_ask(tx: &mut Acting) -> Result<Vec<Children>> {
    if tx.user.has_permission(Permission::PeopleManage) {
        return Ok(Vec::new());
    }
    let names = store::people_to_ask(tx).await?;
    let lead = if names.is_empty() {
        "Ask whoever runs Vantage for you."
    } else {
        "Ask someone who manages people here:"
    };
    let person = |name: String| view! { <li><Avatar name=name.clone() /> <bdi>{name}</bdi></li> };
    Ok(vec![Box::new(move || {
        view! {
            <Card title="Need more access?" aside=|| view! { <a href="/profile">"What you have"</a> }>
                <p class="muted">{lead}</p>
                <ul class="faces">{names.into_iter().map(person).collect_view()}</ul>
            </Card>
        }
        .into_any()
    })])
}
