use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    leaving::{self, Deactivate, LastDay, StillTheirs},
    overrides::Overrides,
};
use crate::{
    access::{Dashboard, Permission},
    admin::{
        review::pages::ReviewButton,
        users::{
            actions::{ReactivateUser, SetDashboard, SetReportsTo, SetRoles, UpdateAccount},
            model::{DASHBOARD, KEEPS_THE_FLAG, Member, REPORTS_TO},
            store,
        },
    },
    auth::{
        factors,
        model::{EMAIL, NAME},
        pickers::{self, PersonInput, ROLES},
        recovery::ResetLinkButton,
    },
    error::Result,
    format,
    http::Visit,
    input::Options,
    ui::{
        Card, CheckboxGroup, Choice, Fact, Form, Hidden, Input, Page, PageHeader, PermissionGate, Select,
        StepButton, WhatRolesHold,
    },
    view_as::pages::ViewAsButton,
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let member = store::member(&mut tx, visit.id()?).await?;
    let overrides = store::overrides(&mut tx, &member).await?;
    let offers = leaving::offers(&mut tx, &member).await?;
    let mut others = pickers::people(&mut tx).await?;
    others.iter_mut().for_each(|people| people.retain(|person| person.value != member.email));
    let givable = pickers::givable_roles(&mut tx).await?;
    let mut roles = pickers::roles(&mut tx).await?;
    let held: Vec<String> = member.role_ids.iter().map(ToString::to_string).collect();
    let can_change = member.power_refusal.is_none();
    roles.retain(|role| {
        held.contains(&role.value) || (can_change && givable.iter().any(|other| other.value == role.value))
    });
    let sign_in = factors::card_of_member(&mut tx, member.id).await?;
    let user = tx.user.clone();

    Ok(Page::new(member.name.clone(), move || {
        let id = member.id;
        let is_here = member.is_here();
        let holds_everything = member.is_super_admin && member.can_sign_in;
        let zone = user.time_zone();
        let standing = match (is_here, holds_everything) {
            (true, false) => "",
            (true, true) => " · Super admin",
            (false, true) => " · Super admin, and no longer a member",
            (false, false) => " · Deactivated, and has no access",
        };
        let lead = format!("{}{standing}", member.email);
        let last_day = member.leaves_at.filter(|_| is_here).map(|end| {
            format!("Their last day is {}. They are deactivated when it ends.", format::end(end, zone))
        });
        let can_leave = can_change && member.is_active && id != user.id() && !member.is_last_owner;
        let still_theirs = (can_change && (!member.is_active || last_day.is_some()))
            .then(|| view! { <StillTheirs member=member.clone() offers=offers.clone() /> }.into_any());
        let status = if can_change && !member.is_active {
            view! { <StepButton action=ReactivateUser::PATH id version=member.version label="Reactivate" /> }
                .into_any()
        } else if can_leave {
            view! {
                {is_here.then(|| view! { <LastDay member=member.clone() zone /> })}
                <Deactivate member=member.clone() offers />
            }
            .into_any()
        } else {
            ().into_any()
        };
        let title = format!("{}{}", member.name, member.name_tag);
        let body = match member.power_refusal.clone() {
            Some(reason) => view! {
                <ReadOnly
                    reason
                    roles
                    manager=member.manager_name.clone()
                    layout=member.custom_dashboard
                />
            }
            .into_any(),
            None => view! {
                <div class="columns">
                    <div class="stacked">
                        <Roles member=member.clone() roles held />
                        <Layout member=member.clone() />
                    </div>
                    <div class="stacked">
                        <Account member=member.clone() />
                        <ReportsTo member=member.clone() people=others />
                        {sign_in()}
                    </div>
                </div>
            }
            .into_any(),
        };
        view! {
            <PageHeader title lead parent=("/settings/users".to_owned(), "Users")>
                <PermissionGate permission=Permission::AccessView>
                    <a class="button" href=format!("/settings/access/why?person={id}")>
                        "What they hold, and why"
                    </a>
                </PermissionGate>
                <PermissionGate permission=Permission::AuditView>
                    <a class="button" href=format!("/audit?about={id}")>"History"</a>
                </PermissionGate>
                {is_here.then(|| view! { <ViewAsButton person=id /> })}
                {status}
            </PageHeader>
            {holds_everything.then(|| view! { <p class="callout">{KEEPS_THE_FLAG}</p> })}
            {last_day.map(|last_day| view! { <p class="callout">{last_day}</p> })}
            {still_theirs}
            {body}
            <Overrides member overrides user />
        }
    }))
}

/// The hidden fields that say which member a form changes, and which version of them it was drawn for.
#[component]
pub(super) fn MemberFields(member: Member) -> impl IntoView {
    view! {
        <Hidden name="id" value=member.id />
        <Hidden name="version" value=member.version />
    }
}

#[component]
fn ReadOnly(reason: String, roles: Vec<Choice>, manager: Option<String>, layout: Dashboard) -> impl IntoView {
    let roles = roles.into_iter().map(|role| role.label).collect::<Vec<_>>().join(", ");
    view! {
        <p class="callout">{reason}</p>
        <div class="card">
            <dl class="facts">
                <Fact label="Roles" value=roles />
                <Fact label="Reports to" value=manager />
                <Fact label="Dashboard" value=layout.label().to_owned() />
            </dl>
        </div>
    }
}

#[component]
fn Roles(member: Member, roles: Vec<Choice>, held: Vec<String>) -> impl IntoView {
    view! {
        <Card title="Access">
            <Form id="roles" action=SetRoles::PATH>
                <MemberFields member />
                <CheckboxGroup field=ROLES choices=roles checked=held />
                <p class="hint">"With several roles, the widest grant wins. " <WhatRolesHold /></p>
                <ReviewButton confirm="Save roles" />
            </Form>
        </Card>
    }
}

#[component]
fn ReportsTo(member: Member, people: Option<Vec<Choice>>) -> impl IntoView {
    let current = member
        .manager_email
        .clone()
        .zip(member.manager_name.clone())
        // The list has every active member, so this label shows only for a manager who has left.
        .map(|(email, name)| Choice::new(email.clone(), format!("{name} ({email}, deactivated)")));
    view! {
        <Card title="Reporting line">
            <Form id="reports-to" action=SetReportsTo::PATH>
                <MemberFields member />
                <PersonInput field=REPORTS_TO people current none="Nobody" />
                <div class="actions"><button>"Save reporting line"</button></div>
            </Form>
        </Card>
    }
}

#[component]
fn Layout(member: Member) -> impl IntoView {
    let choices = Choice::all::<Dashboard>();
    let value = member.custom_dashboard.key();
    view! {
        <Card title="Dashboard">
            <Form id="dashboard" action=SetDashboard::PATH>
                <MemberFields member />
                <Select
                    field=DASHBOARD
                    choices
                    value
                    hint="It grants nothing: they get only the cards that they may see."
                />
                <div class="actions"><button>"Save dashboard"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}

#[component]
fn Account(member: Member) -> impl IntoView {
    if let Some(reason) = member.account_refusal {
        return view! { <Card title="Account"><p class="muted">{reason}</p></Card> }.into_any();
    }
    let id = member.id;
    let is_active = member.is_here();
    let reset_mail_failed = member.reset_mail_failed;
    let name = member.name.clone();
    let email = member.email.clone();
    view! {
        <Card
            title="Account"
            aside=move || is_active.then(|| view! { <ResetLinkButton person=id /> })
        >
            {reset_mail_failed.then(|| view! {
                <p class="alert">"The mail with their reset link could not be delivered. Check their address."</p>
            })}
            <Form id="account" action=UpdateAccount::PATH>
                <MemberFields member />
                <div class="fields">
                    <Input field=NAME value=name />
                    <Input field=EMAIL kind="email" value=email />
                </div>
                <div class="actions"><button>"Save account"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}
