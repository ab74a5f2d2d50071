//! Setting the organization's view policy.

use leptos::{prelude::*, server_fn::ServerFn};

use super::model::ONLY_AN_OWNER_IN_PERSON;
use crate::{
    access::{Acting, Permission, ViewPolicy, refusal_in},
    error::{AppError, Result},
    http::{Done, FormPost, Post},
    input::{Field, Options},
    ui::{Card, Choice, Form, Select},
};

const POLICY: Field = Field::new("policy", "A super admin may view as someone");

pub async fn require_owner_in_person(tx: &mut Acting) -> Result<()> {
    let is_owner =
        sqlx::query_scalar!(r#"select is_owner_here() as "is_owner!""#).fetch_one(tx.conn()).await?;
    let is_in_person = !tx.user.is_viewing_as() && tx.user.token.is_none();
    (is_owner && is_in_person).then_some(()).ok_or_else(|| AppError::forbidden(ONLY_AN_OWNER_IN_PERSON))
}

#[server(endpoint = "organizations/view_policy", protocol = FormPost, input_derive = ())]
pub async fn set_view_policy(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let mut tx = form.begin().await?;
    require_owner_in_person(&mut tx).await?;
    let policy = form.read(|f| f.required(POLICY, ViewPolicy::parse))?;
    tx.user.require_proof_if_asked()?;
    sqlx::query!("select set_view_policy($1)", policy.key()).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::back_or("/settings").saying("View policy saved."))
}

pub async fn card(tx: &mut Acting) -> Result<Children> {
    let (refusal, policy) = (refusal_in(require_owner_in_person(tx).await)?, tx.user.view_policy());
    Ok(Box::new(move || {
        let body = match refusal {
            Some(refusal) => view! { <p>{POLICY.label} ": " {policy.label()} "."</p> <p class="muted">{refusal}</p> }.into_any(),
            None => view! {
                <Form id="view-policy" action=SetViewPolicy::PATH>
                    <Select
                        field=POLICY
                        choices={Choice::all::<ViewPolicy>()}
                        value=policy.key()
                        hint="A stricter choice ends the views that it forbids. With any but the first, a super admin who \
                              is no owner here makes owners and resets accounts only from the command line."
                    />
                    <div class="actions"><button class="primary">"Save view policy"</button></div>
                </Form>
            }
            .into_any(),
        };
        view! { <Card title="View policy">{body}</Card> }.into_any()
    }))
}
