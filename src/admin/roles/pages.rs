use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{CreateRole, DeleteRole, ResetRole, UpdateRole},
    model::{COPY_OF, Definition, EXAMPLE, GRANT, NAME, OWNER_NOT_EDITABLE, Role, role_url},
    store,
};
use crate::{
    access::{EffectiveUser, Permission},
    admin::{oversight::history, review::pages::ReviewButton},
    auth::pickers::{self, PersonInput},
    error::{AppError, Result},
    format,
    http::Visit,
    ui::{
        AccessHeader, Card, Choice, Confirm, Dialog, DialogButtons, Form, Hidden, Input, Page, PageHeader,
        PermissionGate, Select,
    },
    view_as::preview,
};

fn by_area(definitions: &[Definition]) -> impl Iterator<Item = (&'static str, &[Definition])> {
    let area = |definition: &Definition| definition.permission().map_or("", Permission::area);
    definitions
        .chunk_by(move |a, b| area(a) == area(b))
        .map(move |group| (group.first().map_or("", area), group))
}

pub async fn grid(visit: Visit) -> Result<Page> {
    if history::is_asked_for(&visit.query) {
        return history::page(visit).await;
    }
    let mut tx = visit.begin().await?;
    let roles = store::roles(&mut tx).await?;
    let definitions = store::definitions(&mut tx).await?;
    let copyable = pickers::givable_roles(&mut tx).await?;
    Ok(Page::new("Access", move || {
        let group = |(area, group): (&'static str, &[Definition])| {
            let rows = group.iter().map(|definition| grid_row(definition, &roles)).collect_view();
            view! {
                <tr class="group"><th scope="rowgroup" colspan=roles.len() + 1>{area}</th></tr>
                {rows}
            }
        };
        let headings = roles.iter().map(grid_heading).collect_view();
        let groups = by_area(&definitions).map(group).collect_view();
        view! {
            <AccessHeader>
                <PermissionGate permission=Permission::AccessManage>
                    <Dialog id="new-role" button="New role" class="primary" title="New role">
                        <Form id="new-role" action=CreateRole::PATH>
                            <Input field=NAME />
                            <Select field=COPY_OF choices=copyable none="No permissions" />
                            <DialogButtons submit="Create role" />
                        </Form>
                    </Dialog>
                </PermissionGate>
            </AccessHeader>
            <p class="muted">
                "“Own” is a person's own rows, “team” adds their teams or direct reports, \
                 and “all” is the whole organization."
            </p>
            <div class="card grid" tabindex="0" role="region" aria-label="Roles and permissions">
                <table>
                    <thead><tr><th scope="col">"May"</th> {headings}</tr></thead>
                    <tbody>{groups}</tbody>
                </table>
            </div>
        }
    }))
}

/// A role's name leads to its editor, for those who may use that.
fn grid_heading(role: &Role) -> AnyView {
    let name = role.name.clone();
    let plain = move || view! { <bdi>{name.clone()}</bdi> };
    let name = if role.is_editable() {
        let href = role_url(role.id);
        let fallback = plain.clone();
        view! {
            <PermissionGate permission=Permission::AccessManage fallback>
                <a href=href>{plain()}</a>
            </PermissionGate>
        }
        .into_any()
    } else {
        plain().into_any()
    };
    let holders = format::count(role.holders, "person", "people");
    view! { <th scope="col">{name} <small>{holders}</small></th> }.into_any()
}

/// What the role lacks for its grant of this permission to count.
fn missing_need(role: &Role, permission: Permission) -> Option<Permission> {
    let has = |permission: &Permission| role.grants.contains_key(permission.key());
    permission.chain().filter(|needed| !has(needed)).last().filter(|_| has(&permission))
}

fn does_nothing(missing: Permission) -> String {
    format!("This does nothing, unless another role gives the permission to {}.", missing.allows())
}

fn grid_row(definition: &Definition, roles: &[Role]) -> AnyView {
    let cell = |role: &Role| match role.grants.get(&definition.key) {
        Some(scope) => view! {
            <td>
                <span class=format!("badge {}", scope.key())>{definition.word_for(*scope)}</span>
                {definition.permission().and_then(|granted| missing_need(role, granted)).map(|missing| {
                    view! { <small title=does_nothing(missing)>"does nothing alone"</small> }
                })}
            </td>
        }
        .into_any(),
        None => view! { <td class="muted">"–"</td> }.into_any(),
    };
    let who = format!("/settings/access/who?permission={}", definition.key);
    view! {
        <tr>
            <th scope="row"><a href=who>{definition.permission().map(Permission::title)}</a></th>
            {roles.iter().map(cell).collect_view()}
        </tr>
    }
    .into_any()
}

pub async fn edit(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::AccessManage)?;
    let role = store::role(&mut tx, visit.id()?).await?;
    if !role.is_editable() {
        return Err(AppError::forbidden(OWNER_NOT_EDITABLE));
    }
    let definitions = store::definitions(&mut tx).await?;
    let people = pickers::people(&mut tx).await?;
    let user = tx.user.clone();
    Ok(Page::new(role.name.clone(), move || {
        let Role { id, version, holders, is_given, is_in_a_rule, .. } = role;
        let title = role.name.clone();
        let is_custom = role.built_in.is_none();
        let lead = format!(
            "{} role, given to {}.",
            if is_custom { "A custom" } else { "A built-in" },
            format::count(holders, "person", "people")
        );
        let question = format!("Delete the role {title}?");
        let can_reset = role.can_be_reset_by(&user);
        view! {
            <PageHeader title lead parent=("/settings/access".to_owned(), "Access")>
                {(is_custom && !is_given && !is_in_a_rule).then(|| view! {
                    <Confirm
                        id="delete"
                        action=DeleteRole::PATH
                        button="Delete"
                        question
                        answer="Delete role"
                    >
                        <Hidden name="id" value=id />
                        <p>
                            "Nobody has it. Its grants will be gone, \
                             and pending invitations will no longer give it."
                        </p>
                    </Confirm>
                })}
            </PageHeader>
            {can_reset.then(|| view! {
                <Card title="This role differs from the built-in one">
                    <Form id="reset" action=ResetRole::PATH>
                        <Hidden name="id" value=id />
                        <Hidden name="version" value=version />
                        <ReviewButton label="Preview reset" confirm="Reset role" />
                    </Form>
                </Card>
            })}
            {preview::card(&user, id)}
            <Form id="role" action=UpdateRole::PATH class="stack">
                <Hidden name="id" value=id />
                <Hidden name="version" value=version />
                {is_custom.then(|| view! {
                    <div class="card">
                        <div class="fields"><Input field=NAME value=role.name.clone() /></div>
                    </div>
                })}
                {by_area(&definitions)
                    .map(|(area, group)| grant_inputs(area, group, &role, &user))
                    .collect_view()}
                <div class="card">
                    <div class="fields">
                        <PersonInput field=EXAMPLE people none="Someone who has this role" />
                    </div>
                    <ReviewButton confirm="Save role" />
                </div>
            </Form>
        }
    }))
}

/// Each offers the scopes that the editor holds, and any narrower than the role has now.
fn grant_inputs(
    area: &'static str,
    definitions: &[Definition],
    role: &Role,
    user: &Arc<EffectiveUser>,
) -> AnyView {
    let input = |definition: &Definition| {
        let permission = definition.permission()?;
        let place = Permission::ALL.iter().position(|other| *other == permission)?;
        let current = role.grants.get(&definition.key).copied();
        let offered = definition
            .scopes
            .iter()
            .filter(|scope| Some(**scope) <= current.max(user.scope_with_every_area_on(permission)));
        let choices = offered.map(|scope| Choice::new(scope.key(), definition.word_for(*scope))).collect();
        let needs = definition.needs.as_deref().and_then(Permission::from_key);
        let hint = match missing_need(role, permission) {
            Some(missing) => does_nothing(missing),
            None => needs.map(|needed| format!("Needs: {}.", needed.allows())).unwrap_or_default(),
        };
        Some(view! {
            <Select
                field=GRANT
                row=(place, permission.title())
                choices
                none="no"
                value=current.map_or("", |scope| scope.key())
                hint
            />
        })
    };
    let inputs: Vec<_> = definitions.iter().filter_map(input).collect();
    view! { <Card title=area><div class="fields">{inputs}</div></Card> }.into_any()
}
