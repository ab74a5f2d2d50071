//! What a new organization does first. The list goes when it is done, or hidden.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Acting, Permission, Scope},
    admin::organization::actions::HideFirstSteps,
    error::Result,
    ui::{Card, Form, PermissionGate},
};

struct Step {
    permission: Permission,
    path: &'static str,
    title: &'static str,
    why: &'static str,
}

const STEPS: [Step; 3] = [
    Step {
        permission: Permission::PeopleManage,
        path: "/settings/users/invitations",
        title: "Invite people",
        why: "A role decides what each sees and does. Once they have joined, say under Users who reports to whom.",
    },
    Step {
        permission: Permission::TeamsManage,
        path: "/team",
        title: "Make a team",
        why: "A team is the roster that hours belong to.",
    },
    Step {
        permission: Permission::ImportsManage,
        path: "/import",
        title: "Import a file",
        why: "An export of Clockify, Toggl Track, Harvest or Kimai, or any spreadsheet of hours.",
    },
];

/// For each of the steps, and no row if the list is hidden.
const ARE_DONE: &str = "
    select array[exists (select from memberships where org_id = o.id and user_id <> current_user_id())
                     or exists (select from invitations where org_id = o.id),
                 exists (select from teams where org_id = o.id),
                 exists (select from imports where org_id = o.id)]
    from organizations o where id = current_org_id() and not hides_first_steps";

/// For those who manage people. It has the steps that they could see done, whoever did them.
pub async fn load(tx: &mut Acting) -> Result<Option<Children>> {
    if !tx.user.has(Permission::PeopleManage) {
        return Ok(None);
    }
    let are_done: Vec<bool> =
        sqlx::query_scalar(ARE_DONE).fetch_optional(tx.conn()).await?.unwrap_or_default();
    let steps: Vec<(Step, bool)> = STEPS
        .into_iter()
        .zip(are_done)
        .filter(|(step, _)| tx.user.reaches(step.permission, Scope::All))
        .collect();
    let next = steps.iter().position(|(_, is_done)| !is_done);
    let settings =
        format!("Times are in {}, and amounts in {}. ", tx.user.time_zone(), tx.user.currency().code());
    Ok(next.map(|next| Box::new(move || card(steps, next, settings)) as Children))
}

fn card(steps: Vec<(Step, bool)>, next: usize, settings: String) -> AnyView {
    let item = move |(index, (step, is_done)): (usize, (Step, bool))| {
        let action = if is_done {
            view! { <span class="badge good">"Done"</span> }.into_any()
        } else {
            view! { <a class="button" class:primary=index == next href=step.path>{step.title}</a> }.into_any()
        };
        view! { <li class:done=is_done><h3>{step.title}</h3> <p class="muted">{step.why}</p> {action}</li> }
    };
    let hide = || {
        view! {
            <PermissionGate permission=Permission::OrganizationManage>
                <Form id="first-steps" action=HideFirstSteps::PATH class="inline"><button class="quiet">"Hide this list"</button></Form>
            </PermissionGate>
        }
    };
    view! {
        <Card title="First steps" aside=hide>
            <ol class="first-steps">{steps.into_iter().enumerate().map(item).collect_view()}</ol>
            <PermissionGate permission=Permission::OrganizationManage>
                <p class="muted">{settings} <a href="/settings">"Change that"</a> " before anyone records time or money."</p>
            </PermissionGate>
        </Card>
    }
    .into_any()
}
