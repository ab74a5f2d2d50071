//! What an administrator can do about a member's lost device.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use crate::{
    access::{Acting, EffectiveUser, Permission},
    auth::{profile::guard_sign_ins, recovery::guard_account, tokens},
    error::{AppError, Result},
    http::{Done, FormPost, Post},
    ui::{Card, Confirm, Hidden},
};

fn guard(user: &EffectiveUser) -> Result<()> {
    user.require_permission(Permission::PeopleManage)?;
    guard_sign_ins(user)
}

async fn begin(post: Post) -> Result<(Acting, Uuid)> {
    let form = post.require(guard)?;
    let (mut tx, person) = (form.begin().await?, form.id("id")?);
    guard_account(&mut tx, person).await?;
    Ok((tx, person))
}

#[server(endpoint = "users/reset_factors", protocol = FormPost, input_derive = ())]
pub async fn reset_factors(post: Post) -> Result<Done, AppError> {
    let (mut tx, person) = begin(post).await?;
    tx.user.require_proof()?;
    sqlx::query!("select reset_factors_of_member($1, $2)", tx.user.session_id, person)
        .execute(tx.conn())
        .await?;
    tx.commit().await?;
    Ok(Done::back_or("/settings/users")
        .saying("Their second factors are gone, and they are signed out everywhere."))
}

#[server(endpoint = "users/end_sign_ins", protocol = FormPost, input_derive = ())]
pub async fn end_sign_ins(post: Post) -> Result<Done, AppError> {
    let (mut tx, person) = begin(post).await?;
    tx.user.require_proof_if_asked()?;
    sqlx::query!("select end_sign_ins_of_member($1)", person).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::back_or("/settings/users").saying("They are signed out everywhere. Their tokens still work."))
}

/// For the page of a member whom the effective user may change.
pub async fn card_of_member(tx: &mut Acting, person: Uuid) -> Result<Children> {
    let query = sqlx::query!(
        r#"select member_has_factor($1) as "has_factor!", account_refusal($1) is null as "is_ours!""#,
        person
    );
    let account = query.fetch_one(tx.conn()).await?;
    let can_act = account.is_ours && person != tx.user.id() && guard(&tx.user).is_ok();
    Ok(Box::new(move || {
        let state =
            if account.has_factor { "They have a second factor." } else { "They have no second factor." };
        let reset = (can_act && account.has_factor).then(|| {
            view! {
                <Confirm id="reset-factors" action=ResetFactors::PATH button="Reset second factors"
                    question="Reset their second factors?" answer="Reset them">
                    <Hidden name="id" value=person />
                    <p>
                        "Their passkeys, app and recovery codes stop working, and their password alone opens the \
                         account again. Their tokens keep working, unless you revoke them. First make sure that it is really them who asks."
                    </p>
                </Confirm>
            }
        });
        let end = can_act.then(|| {
            view! {
                <Confirm id="end-sign-ins" action=EndSignIns::PATH button="End sign-ins"
                    question="End all their sign-ins?" answer="End them">
                    <Hidden name="id" value=person />
                    <p>"Each of their browsers is signed out. They can sign in again."</p>
                </Confirm>
            }
        });
        let their_tokens = format!("{}?person={person}", tokens::MEMBERS_PATH);
        view! {
            <Card title="Sign-in">
                <p>{state} " " <a href=their_tokens>"Their tokens"</a></p>
                <div class="actions">{end} {reset}</div>
            </Card>
        }
        .into_any()
    }))
}
