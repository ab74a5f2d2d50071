//! What a new organization does first. The list goes when it is done, or hidden.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Acting, Permission, Scope},
    admin::organization::actions::HideFirstSteps,
    error::Result,
    feature::{FirstStep, registered},
    ui::{Card, Form, PermissionGate},
};

struct Progress {
    step: &'static FirstStep,
    is_done: bool,
}

/// For those who manage people. It has the steps that they could see done, whoever did them.
pub async fn load(tx: &mut Acting) -> Result<Option<Children>> {
    if !tx.user.has_permission(Permission::PeopleManage) {
        return Ok(None);
    }
    let steps = progress(tx).await?;
    let next = steps.iter().position(|progress| !progress.is_done);
    let settings =
        format!("Times are in {}, and amounts in {}. ", tx.user.time_zone(), tx.user.currency().code());
    Ok(next.map(|next| Box::new(move || card(steps, next, settings)) as Children))
}

/// Empty if the list is hidden.
async fn progress(tx: &mut Acting) -> Result<Vec<Progress>> {
    let mut steps: Vec<&FirstStep> = registered(|feature| feature.first_steps).collect();
    steps.sort_by_key(|step| step.order);
    let questions: Vec<String> = steps.iter().map(|step| format!("({})", step.is_done)).collect();
    let query = format!(
        "select array[{}] from organizations where id = current_org_id() and not hides_first_steps",
        questions.join(", ")
    );
    let are_done: Option<Vec<bool>> =
        sqlx::query_scalar(sqlx::AssertSqlSafe(query)).fetch_optional(tx.conn()).await?;
    let all = steps.into_iter().zip(are_done.unwrap_or_default());
    Ok(all
        .filter(|(step, _)| tx.user.reaches(step.permission, Scope::All))
        .map(|(step, is_done)| Progress { step, is_done })
        .collect())
}

fn card(steps: Vec<Progress>, next: usize, settings: String) -> AnyView {
    let item = move |(index, Progress { step, is_done }): (usize, Progress)| {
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
                <Form id="first-steps" action=HideFirstSteps::PATH class="inline">
                    <button class="quiet">"Hide this list"</button>
                </Form>
            </PermissionGate>
        }
    };
    view! {
        <Card title="First steps" aside=hide>
            <ol class="first-steps">{steps.into_iter().enumerate().map(item).collect_view()}</ol>
            <PermissionGate permission=Permission::OrganizationManage>
                <p class="muted">
                    {settings} <a href="/settings">"Change that"</a> " before anyone records time or money."
                </p>
            </PermissionGate>
        </Card>
    }
    .into_any()
}
