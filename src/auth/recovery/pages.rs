use axum::http::StatusCode;
use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    actions::{ForgotPassword, NO_MAIL, ResetPassword, SendResetLink},
    store::guard_link,
};
use crate::{
    auth::model::{EMAIL, NEW_PASSWORD, PASSWORD_HINT},
    error::Result,
    http::Visit,
    ui::{Form, Hidden, Input, Page},
};

pub async fn forgot(visit: Visit) -> Result<Page> {
    let by_mail = visit.site.settings.mail.is_on();
    Ok(Page::new("Forgot password", move || {
        let body = if by_mail {
            view! {
                <p class="muted">"Type your address, and you get a link to set a new one."</p>
                <Form id="forgot" action=ForgotPassword::PATH>
                    <Input field=EMAIL kind="email" autocomplete="username" />
                    <button class="primary">"Send reset link"</button>
                </Form>
            }
            .into_any()
        } else {
            view! { <p>{NO_MAIL}</p> }.into_any()
        };
        view! {
            <div class="card narrow">
                <h1>"Forgot your password?"</h1>
                {body}
                <a class="muted" href="/sign-in">"Back to sign-in"</a>
            </div>
        }
    }))
}

/// Opening the link changes nothing, because mail scanners open links too.
pub async fn reset(visit: Visit) -> Result<Page> {
    let token = visit.query.get("token").unwrap_or_default().to_owned();
    let Some(email) = guard_link(&visit, &token).await? else {
        return Ok(dead_link(
            "This link no longer works",
            "It has been used or replaced, it has run out, or the account has changed since it was made.",
            ("/forgot-password", "Get a new link"),
        ));
    };
    Ok(Page::new("Set a password", move || {
        view! {
            <div class="card narrow">
                <h1>"Set a new password"</h1>
                <p class="muted">
                    "For " <strong>{email}</strong> ". Every other sign-in to this account will end."
                </p>
                <Form id="reset" action=ResetPassword::PATH>
                    <Hidden name="token" value=token />
                    <Input
                        field=NEW_PASSWORD
                        kind="password"
                        autocomplete="new-password"
                        hint=PASSWORD_HINT
                    />
                    <button class="primary">"Set password"</button>
                </Form>
            </div>
        }
    }))
}

pub fn dead_link(
    title: &'static str,
    why: &'static str,
    (href, label): (&'static str, &'static str),
) -> Page {
    let body = move || {
        view! {
            <div class="card narrow">
                <h1>{title}</h1>
                <p class="muted">{why}</p>
                <a class="button" href=href>{label}</a>
            </div>
        }
    };
    Page::new(title, body).with_status(StatusCode::NOT_FOUND)
}

/// Draw it only where `account_refusal(person)` is null.
#[component]
pub fn ResetLinkButton(person: Uuid) -> impl IntoView {
    let by_mail = use_context::<Visit>().is_some_and(|visit| visit.site.settings.mail.is_on());
    view! {
        <Form id=format!("reset-link-{person}") action=SendResetLink::PATH>
            <Hidden name="id" value=person />
            <div class="actions">
                <button>{if by_mail { "Send reset link" } else { "Get reset link" }}</button>
            </div>
        </Form>
    }
}
