use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    admin::users::{
        actions::CreateUser,
        model::{Filter, ListedUser, ROLE, STATUS, user_url},
        store,
    },
    auth::{
        model::{EMAIL, NAME, PASSWORD},
        pickers::{self, ROLES},
        tokens,
    },
    db::Paged,
    error::Result,
    format,
    http::Visit,
    list::{self, Filters},
    ui::{
        CheckboxGroup, Choice, Dialog, DialogButtons, Empty, Form, Input, Page, PageHeader, Pager, Table,
        WhatRolesHold,
    },
    view_as::pages::ViewAsButton,
    zone::Zone,
};

const STATUSES: &[(&str, &str)] = &[("active", "Active"), ("deactivated", "Deactivated")];

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let people = store::page(&mut tx, &visit.query.read(Filter::read)?, visit.after()?).await?;
    let roles = pickers::roles(&mut tx).await?;
    let givable = pickers::givable_roles(&mut tx).await?;
    let zone = tx.user.time_zone();
    Ok(Page::new("Users", move || {
        view! {
            <PageHeader title="Users" lead="Who is in this organization, and what each may do.">
                <a class="button" href="/access-requests">"Requests"</a>
                <a class="button" href=tokens::MEMBERS_PATH>"Tokens"</a>
                <NewUser roles=givable />
                <a class="button primary" href="/settings/users/invitations">"Invite people"</a>
            </PageHeader>
            <Filters placeholder="Name, e-mail or role" error=None>
                <list::Filter field=ROLE choices=roles />
                <list::Filter field=STATUS choices=Choice::list(STATUSES) />
            </Filters>
            <div class="card results"><People people zone /></div>
        }
    }))
}

#[component]
fn NewUser(roles: Vec<Choice>) -> impl IntoView {
    view! {
        <Dialog id="new-user" button="Create account" title="Create an account">
            <Form id="new-user" action=CreateUser::PATH>
                <Input field=NAME />
                <Input field=EMAIL kind="email" />
                <Input
                    field=PASSWORD
                    kind="password"
                    autocomplete="new-password"
                    hint="Optional, from 12 to 256 characters. Without one, send them a reset link."
                />
                <CheckboxGroup field=ROLES choices=roles />
                <p class="hint">"With no role ticked, they are a viewer. " <WhatRolesHold /></p>
                <DialogButtons submit="Create" />
            </Form>
        </Dialog>
    }
}

#[component]
fn People(people: Paged<ListedUser>, zone: Zone) -> impl IntoView {
    if people.items.is_empty() {
        return view! { <Empty title="Nobody matches">"Try another search, or fewer filters."</Empty> }
            .into_any();
    }
    let row = move |person: ListedUser| {
        let last_day = person.leaves_at.map(|end| format!("Last day {}", format::end(end, zone)));
        let ListedUser { id, name, name_tag, email, is_active, is_super_admin, roles, overrides, .. } =
            person;
        let ListedUser { manager, manager_has_left, .. } = person;
        let is_faded = !is_active && !is_super_admin;
        let badge = |role: String| view! { <bdi class="badge">{role}</bdi> };
        view! {
            <tr class:faded=is_faded>
                <td class="lead">
                    <a href=user_url(id)><bdi>{name}</bdi>{name_tag}</a>
                    <small>{email}</small>
                </td>
                <td>
                    <div class="badges">
                        {is_super_admin.then(|| view! { <span class="badge accent">"Super admin"</span> })}
                        {roles.into_iter().map(badge).collect_view()}
                        {(overrides > 0).then(|| view! {
                            <span class="badge accent">
                                {format::count(overrides, "override", "overrides")}
                            </span>
                        })}
                        {(!is_active).then(|| view! { <span class="badge bad">"Deactivated"</span> })}
                        {last_day.map(|last_day| view! { <span class="badge">{last_day}</span> })}
                    </div>
                </td>
                <td data-label=manager.is_some().then_some("Reports to")>
                    <bdi>{manager.clone()}</bdi>
                    {manager_has_left.then(|| view! { " " <span class="badge bad">"Has left"</span> })}
                </td>
                <td>
                    <div class="actions end">
                        {is_active.then(|| view! { <ViewAsButton person=id /> })}
                    </div>
                </td>
            </tr>
        }
        .into_any()
    };
    view! {
        <Table columns=&["Name", "Roles", "Reports to", ".Actions"]>
            {people.items.into_iter().map(row).collect_view()}
        </Table>
        <Pager next=people.next />
    }
    .into_any()
}
