//! The profile's picture, sign-ins and access.

use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{ChangePicture, EndSignIn, RemovePicture},
    picture::{HINT, PICTURE},
    store::{Grant, MAX_SIGN_INS, SignIn},
};
use crate::{
    access::{EffectiveUser, Permission, Scope},
    error::Result,
    format,
    ui::{ActionButton, Avatar, Card, FileInput, Form, Table},
};

#[component]
pub fn PictureCard(user: Arc<EffectiveUser>) -> impl IntoView {
    let name = user.user.name.clone();
    let picture_of = user.has_picture.then(|| user.id());
    let remove = move || {
        picture_of.map(|row| view! { <ActionButton action=RemovePicture::PATH row label="Remove picture" /> })
    };
    view! {
        <Card title="Your picture" aside=remove>
            <div class="portrait">
                <Avatar name picture_of />
                <Form id="picture" action=ChangePicture::PATH has_file=true>
                    <FileInput field=PICTURE hint=HINT />
                    <div class="actions"><button class="primary">"Save picture"</button></div>
                </Form>
            </div>
        </Card>
    }
    .into_any()
}

#[component]
pub fn SignInsCard(sign_ins: Result<Vec<SignIn>>, user: Arc<EffectiveUser>) -> impl IntoView {
    let row = move |sign_in: SignIn| {
        let is_this = sign_in.id == user.session_id;
        let label = if is_this { "Sign out here" } else { "Sign out there" };
        view! {
            <tr>
                <td class="lead">
                    {sign_in.browser.unwrap_or_else(|| "Unknown browser".to_owned())}
                    {is_this.then(|| view! { " " <span class="badge good">"This one"</span> })}
                </td>
                <td data-label="Signed in">{format::moment(sign_in.created_at, user.time_zone())}</td>
                <td>
                    <div class="actions end">
                        <ActionButton action=EndSignIn::PATH row=sign_in.id label />
                    </div>
                </td>
            </tr>
        }
        .into_any()
    };
    let body = move || match sign_ins {
        Ok(sign_ins) => view! {
            {(sign_ins.len() == MAX_SIGN_INS).then(|| view! {
                <p class="muted">"These are the newest. A new password ends all but this one."</p>
            })}
            <Table columns=&["Browser", "Signed in", ".Sign out"]>
                {sign_ins.into_iter().map(row).collect_view()}
            </Table>
        }
        .into_any(),
        Err(refusal) => view! { <p class="muted">{refusal.to_string()}</p> }.into_any(),
    };
    view! { <Card title="Your sign-ins">{body()}</Card> }.into_any()
}

#[component]
pub fn AccessCard(grants: Vec<Grant>, user: Arc<EffectiveUser>) -> impl IntoView {
    let roles: Vec<String> =
        user.is_super_admin.then(|| "super admin".to_owned()).into_iter().chain(user.roles.clone()).collect();
    let badges =
        move || roles.into_iter().map(|role| view! { <bdi class="badge accent">{role}</bdi> }).collect_view();
    let lead = match (grants.is_empty(), user.is_super_admin) {
        (true, _) => "You hold no permissions here. If you need some, ask an administrator.",
        (_, true) => "As a super admin you may do everything, in every organization:",
        _ => "In this organization you may:",
    };
    let items: Vec<AnyView> = grants.into_iter().filter_map(|grant| grant_item(&grant, &user)).collect();
    view! {
        <Card title="Your roles and what they allow" aside=badges>
            <p class="muted">{lead}</p>
            <ul class="allowances">{items}</ul>
            <p><a href="/access-requests">"Ask for more, or see your requests"</a></p>
        </Card>
    }
    .into_any()
}

fn grant_item(grant: &Grant, user: &EffectiveUser) -> Option<AnyView> {
    let permission = Permission::from_key(&grant.permission)?;
    let reach = grant.scope.map(|scope| match scope {
        Scope::Own => "your own",
        Scope::Team => "yours and your team's",
        Scope::All => "all",
    });
    let origin = grant.is_override.then(|| match grant.ends_at {
        Some(end) => format!("set for you until {}", format::end(end, user.time_zone())),
        None => "set for you".to_owned(),
    });
    let note: Vec<String> = reach.map(str::to_owned).into_iter().chain(origin).collect();
    let note = (!note.is_empty()).then(|| view! { " " <small>{format!("({})", note.join(", "))}</small> });
    Some(view! { <li>{permission.allows()} {note}</li> }.into_any())
}
