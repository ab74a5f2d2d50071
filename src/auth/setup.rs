//! The one-time link that makes the first organization and its owner.

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    model::{EMAIL, NAME, PASSWORD, PASSWORD_HINT, read_new_password},
    password, sessions, token,
};
use crate::{
    access::{AREAS_ON, SwitchableArea},
    db::Owner,
    error::{AppError, Result},
    http::{Done, FormPost, Post, Visit},
    input::{Field, parse},
    ui::{CheckboxGroup, Choice, Form, Hidden, Input, Page},
};

const ORGANIZATION: Field = Field::new("organization", "Organization");
/// A hidden field. A script that sends neither this nor an area gets every area.
const ASKS_FOR_AREAS: &str = "_areas";

/// The path of a fresh link, which lasts a day and replaces any earlier one, for as long as there are no users.
pub async fn issue_link(owner: &mut Owner) -> sqlx::Result<Option<String>> {
    let token = token::generate();
    let issue = sqlx::query!(
        "update installation set setup_token_hash = $1, setup_expires_at = now() + interval '24 hours'
         where not exists (select from users)",
        token::hash(&token),
    );
    let issued = issue.execute(owner.connection()).await?;
    Ok((issued.rows_affected() > 0).then(|| format!("/setup?token={token}")))
}

async fn guard_link(visit: &Visit, token: Option<&str>) -> Result<String> {
    let token = token.unwrap_or_default();
    let is_open: bool = visit.db().call("setup_is_open").bind(token::hash(token)).fetch().await?;
    if !is_open {
        return Err(AppError::forbidden(
            "This set-up link has been used, is over a day old, or a later start has replaced it. \
             Sign in, or start Vantage again for a new link.",
        ));
    }
    Ok(token.to_owned())
}

pub async fn page(visit: Visit) -> Result<Page> {
    let token = guard_link(&visit, visit.query.get("token")).await?;
    Ok(Page::new("Set up", move || {
        let areas = Choice::all::<SwitchableArea>();
        view! {
            <div class="card areas">
                <h1>"Set up Vantage"</h1>
                <p class="muted">"Name your organization, and make the account of its owner."</p>
                <Form id="setup" action=CompleteSetup::PATH>
                    <Hidden name="token" value=token />
                    <Input field=ORGANIZATION autocomplete="organization" />
                    <Input field=NAME autocomplete="name" />
                    <Input field=EMAIL kind="email" autocomplete="username" />
                    <Input
                        field=PASSWORD
                        kind="password"
                        autocomplete="new-password"
                        hint=PASSWORD_HINT
                    />
                    <Hidden name=ASKS_FOR_AREAS value="true" />
                    <CheckboxGroup field=AREAS_ON choices=areas checked=SwitchableArea::keys_on(&[]) />
                    <p class="hint">"Untick what you don't need. You can change this later, in Settings."</p>
                    <button class="primary">"Create organization"</button>
                </Form>
            </div>
        }
    }))
}

#[server(endpoint = "setup", protocol = FormPost, input_derive = ())]
pub async fn complete_setup(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let token = guard_link(&form.visit, form.get("token")).await?;
    let (organization, name, email, password) = form.read(|f| {
        (
            f.required(ORGANIZATION, parse::line),
            f.required(NAME, parse::line),
            f.required(EMAIL, parse::email),
            read_new_password(f, PASSWORD),
        )
    })?;
    let has_chosen = form.flag(ASKS_FOR_AREAS) || form.get(AREAS_ON.name).is_some();
    let areas_off = if has_chosen { SwitchableArea::read_off(&form)? } else { Vec::new() };
    let hash = password::hash_new(&form.visit.site.settings, PASSWORD, &password).await?;
    let setup = form.visit.db().call("complete_setup").bind(token::hash(&token));
    let owner_id = setup.bind(organization).bind(name).bind(email).bind(hash).bind(areas_off).fetch().await?;
    sessions::start(&form.visit, owner_id).await?;
    Ok(Done::at("/").saying("Your organization is ready."))
}
