//! Previewing a role: a look-only view of oneself with that role alone.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission},
    error::{AppError, Result},
    http::{Done, FormPost, Post, cookies::VIEW_AS, local_path},
    ui::{Card, Form, Hidden, ORIGIN_PAGE},
};

fn guard(user: &EffectiveUser) -> Result<()> {
    user.require_as_member(Permission::AccessManage)?;
    user.require_no_token()?;
    (!user.is_viewing_as())
        .then_some(())
        .ok_or_else(|| AppError::forbidden("A preview can't start from within a view."))
}

#[server(endpoint = "roles/preview", protocol = FormPost, input_derive = ())]
pub async fn preview_role(post: Post) -> Result<Done, AppError> {
    let form = post.require(guard)?;
    let back = form.get(ORIGIN_PAGE).and_then(local_path).filter(|page| page.len() <= 2000);
    let mut tx = form.begin().await?;
    let me = tx.user.id();
    sqlx::query!("select enter_preview($1, $2, $3)", tx.user.session_id, form.id("id")?, back)
        .execute(tx.conn())
        .await?;
    tx.commit().await?;
    VIEW_AS.set(&form.visit, me);
    Ok(Done::at("/"))
}

/// For a role's editor.
pub fn card(user: &EffectiveUser, role: Uuid) -> AnyView {
    let body = match guard(user) {
        Err(refusal) => view! { <p class="muted">{refusal.to_string()}</p> }.into_any(),
        Ok(()) => view! {
            <Form id="preview" action=PreviewRole::PATH>
                <Hidden name="id" value=role />
                <div class="actions">
                    <button>"Preview this role"</button>
                    <span class="muted">"Look at Vantage with only this role, as it was last saved. You see no more than you may now."</span>
                </div>
            </Form>
        }
        .into_any(),
    };
    view! { <Card title="Try it">{body}</Card> }.into_any()
}
