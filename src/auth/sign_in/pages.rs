use leptos::{prelude::*, server_fn::ServerFn};

use super::actions::{SignIn, SignInWithCode, SignInWithPasskey};
use crate::{
    auth::{
        factors::{challenge, passkeys},
        model::{EMAIL, PASSWORD},
        sso::SignOnButton,
    },
    error::Result,
    http::{Samples, Visit, local_path},
    ui::{CODE, CODE_HINT, Form, Hidden, Input, Page, PasskeyButton},
};

pub async fn sign_in(visit: Visit) -> Result<Page> {
    let next = visit.query.get("next").and_then(local_path).unwrap_or("/").to_owned();
    if visit.user().is_ok() {
        return Ok(Page::redirect(next));
    }
    let sso = visit.site.settings.sso.clone();
    let samples = visit.site.sample_accounts;
    let has_passkeys = passkeys::origin(&visit.site).is_some();
    Ok(Page::new("Sign in", move || {
        let sign_on = view! { <SignOnButton settings=sso next=next.clone() /> };
        let passkey = has_passkeys.then(|| view! { <PasskeyForm next=next.clone() /> });
        let sample_list = samples.map(|samples| view! { <SampleAccounts samples next=next.clone() /> });
        view! {
            <div class="card">
                <h1>"Sign in"</h1>
                <Form id="sign-in" action=SignIn::PATH>
                    <Hidden name="next" value=next />
                    <Input field=EMAIL kind="email" autocomplete="username" />
                    <Input field=PASSWORD kind="password" autocomplete="current-password" />
                    <button class="primary">"Sign in"</button>
                </Form>
                {passkey}
                {sign_on}
                <a class="muted" href="/forgot-password">"Forgot password?"</a>
            </div>
            {sample_list}
        }
    }))
}

pub async fn second_step(visit: Visit) -> Result<Page> {
    const TITLE: &str = "One more step";
    let next = visit.query.get("next").and_then(local_path).unwrap_or("/").to_owned();
    let Some((user_id, _)) = challenge::second_step(&visit).await? else {
        return Ok(Page::redirect("/sign-in"));
    };
    let has_passkeys = !passkeys::credential_ids(&visit, user_id).await?.is_empty();
    Ok(Page::new(TITLE, move || {
        let passkey = has_passkeys.then(|| view! { <PasskeyForm next=next.clone() /> });
        view! {
            <div class="card">
                <h1>{TITLE}</h1>
                {passkey}
                <Form id="code" action=SignInWithCode::PATH>
                    <Hidden name="next" value=next />
                    <Input field=CODE autocomplete="one-time-code" hint=CODE_HINT />
                    <button class="primary">"Sign in"</button>
                </Form>
                <p class="muted">"Lost both your device and your codes? An administrator can reset your second factors."</p>
            </div>
        }
    }))
}

#[component]
fn PasskeyForm(next: String) -> impl IntoView {
    view! {
        <Form id="passkey" action=SignInWithPasskey::PATH>
            <Hidden name="next" value=next />
            <PasskeyButton label="Use a passkey" />
        </Form>
    }
    .into_any()
}

#[component]
fn SampleAccounts(samples: &'static Samples, next: String) -> impl IntoView {
    let buttons = samples.accounts.iter().map(|(email, who)| {
        view! {
            <button name="email" value=*email class="person">
                <span class="person-name">{*email} <small>{*who}</small></span>
            </button>
        }
    });
    view! {
        <section class="card">
            <h2>"Sample accounts"</h2>
            <p class="muted">
                "This is a demo. Click an account, or type the password "
                <code>{samples.password}</code> "."
            </p>
            <Form id="sample" action=SignIn::PATH class="samples">
                <Hidden name="next" value=next />
                <Hidden name="password" value=samples.password />
                {buttons.collect_view()}
            </Form>
        </section>
    }
}
