//! Asking someone who is signed in to prove once more who they are.

use axum::http::StatusCode;
use leptos::prelude::*;

use super::{Hidden, Input, Page};
use crate::{
    assets,
    input::{Field, Fields},
};

pub const PROVE_PATH: &str = "/api/prove";
/// The action that the post was for.
pub const THEN: &str = "_then";
pub const CODE: Field = Field::new("code", "Code").up_to(40);
pub const CURRENT_PASSWORD: Field = Field::new("current_password", "Current password").up_to(256);
/// What the browser got from a passkey, as JSON.
pub const PASSKEY: Field = Field::new("passkey", "Passkey").up_to(20_000);
pub const CODE_HINT: &str = "The six digits from your authenticator app, or one of your recovery codes.";

/// `post` is carried along in hidden fields, apart from an earlier try at the proof.
pub fn proof_page(post: Fields, back: String, has_factor: bool, refusal: Option<String>) -> Page {
    const TITLE: &str = "Confirm that it is you";
    let post = post.without(CODE.name).without(CURRENT_PASSWORD.name).without(PASSKEY.name);
    let page = Page::new(TITLE, move || {
        let carried = post.iter().map(|(name, value)| {
            view! { <input type="hidden" name=name.to_owned() value=value.to_owned() /> }
        });
        let input = if has_factor {
            view! { <Input field=CODE autocomplete="one-time-code" hint=CODE_HINT /> }.into_any()
        } else {
            let hint = "If you use single sign-on and have no password, sign out and in again.";
            view! { <Input field=CURRENT_PASSWORD kind="password" autocomplete="current-password" hint /> }
                .into_any()
        };
        view! {
            <div class="card narrow">
                <h1>{TITLE}</h1>
                <p class="muted">"What you asked for is done next. You won't be asked again for 15 minutes."</p>
                <form method="post" action=PROVE_PATH novalidate>
                    {carried.collect_view()}
                    <fieldset>
                        {refusal.map(|refusal| view! { <p class="alert" role="alert">{refusal}</p> })}
                        {input}
                        <div class="actions">
                            <button class="primary">"Confirm"</button>
                            <a class="button quiet" href=back>"Cancel"</a>
                        </div>
                        {has_factor.then(|| view! { <PasskeyButton label="Use a passkey" /> })}
                    </fieldset>
                </form>
            </div>
        }
    });
    page.with_status(StatusCode::FORBIDDEN)
}

/// Sends the form around it, with what a passkey answers. It shows only in a browser that has passkeys.
#[component]
pub fn PasskeyButton(
    label: &'static str,
    /// To make a new passkey with these options, and not use one that is there.
    #[prop(optional)]
    creating: Option<String>,
) -> impl IntoView {
    view! {
        <div class="passkey" data-creating=creating.clone() hidden>
            <Hidden name=PASSKEY.name value="" />
            <button type="button" class:primary=creating.is_some()>{label}</button>
            <p class="error" role="alert"></p>
        </div>
        <script type="module" src=assets::url("passkeys.js")></script>
    }
    .into_any()
}
