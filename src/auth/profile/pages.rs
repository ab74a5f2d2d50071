use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{ChangeName, ChangePassword},
    cards::{AccessCard, PictureCard, SignInsCard},
    formats::FormatsCard,
    store,
};
use crate::{
    auth::{
        model::{CURRENT_PASSWORD, NAME, NEW_PASSWORD, PASSWORD_HINT},
        sso::identities,
        tokens,
    },
    error::Result,
    http::{SECURITY_PATH, Visit},
    ui::{Card, Form, Input, Page, PageHeader},
    view_as::{self, pages::PastViews},
};

pub async fn profile(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let views = view_as::views_of_me(&mut tx, visit.after()?).await?;
    let sign_ins = match store::guard_sign_ins(&tx.user) {
        Ok(()) => Ok(store::sign_ins(&mut tx).await?),
        Err(refusal) => Err(refusal),
    };
    let sign_on = identities::card(&mut tx).await?;
    let grants = store::grants(&mut tx).await?;
    let user = tx.user.clone();
    let user_id = user.id();
    let name = user.user.name.clone();
    let email = user.user.email.clone();
    let zone = user.time_zone();
    Ok(Page::new("Profile", move || {
        let credentials_guard = store::guard_credentials(&user);
        let has_membership = user.has_membership;
        view! {
            <PageHeader title="Profile" lead=email>
                <a class="button" href=SECURITY_PATH>"Second factors"</a>
                {has_membership.then(|| view! { <a class="button" href=tokens::PATH>"Tokens"</a> })}
            </PageHeader>
            <div class="columns profile">
                <Card title="Your name">
                    <Form id=format!("name-{user_id}") action=ChangeName::PATH>
                        <Input
                            field=NAME
                            value=name
                            autocomplete="name"
                            hint="Others see it beside what you do."
                        />
                        <div class="actions"><button class="primary">"Save name"</button></div>
                    </Form>
                </Card>
                <PictureCard user=user.clone() />
                <Card title="Your password">
                    {match credentials_guard {
                        Ok(()) => view! { <PasswordForm /> }.into_any(),
                        Err(refusal) => view! { <p class="muted">{refusal.to_string()}</p> }.into_any(),
                    }}
                </Card>
            </div>
            <FormatsCard formats=user.formats />
            <SignInsCard sign_ins user=user.clone() />
            {sign_on.map(|card| card())}
            <AccessCard grants user />
            <Card title="Who viewed as you"><PastViews views zone /></Card>
        }
    }))
}

#[component]
fn PasswordForm() -> impl IntoView {
    view! {
        <Form id="password" action=ChangePassword::PATH>
            <Input field=CURRENT_PASSWORD kind="password" autocomplete="current-password" />
            <Input
                field=NEW_PASSWORD
                kind="password"
                autocomplete="new-password"
                hint=PASSWORD_HINT
            />
            <div class="actions"><button class="primary">"Change password"</button></div>
        </Form>
    }
}
