use leptos::{prelude::*, server_fn::ServerFn};
use serde_json::{Value, json};

use super::{
    actions::{
        self, ConfirmApp, ConfirmPasskey, NAME, RemoveFactor, ReplaceRecoveryCodes, StartApp, StartPasskey,
    },
    codes::App,
    passkeys::{self, NEEDS_A_HOST_NAME},
    qr::qr_code,
    store::{self, Factor, Kind, MyFactors},
};
use crate::{
    access::{Demand, EffectiveUser, Requirement},
    auth::{profile::guard_sign_ins, sso::SignOnButton},
    error::Result,
    format,
    http::{SECURITY_PATH, Shown, Visit},
    islands::CopyButton,
    ui::{
        CODE, CURRENT_PASSWORD, Card, Confirm, Dialog, DialogButtons, Empty, Form, Input, Page, PageHeader,
        PasskeyButton, RemoveCell, Table,
    },
    zone::Zone,
};

pub const APP_PATH: &str = "/profile/security/app";
const TITLE: &str = "Second factors";

fn deadline(demand: &Demand, zone: Zone) -> String {
    if demand.is_due {
        format!("{} Until then you can't work there.", demand.in_words())
    } else {
        format!("{} You have until {}.", demand.in_words(), format::moment(demand.due_at, zone))
    }
}

/// For the dashboard: a demand that will fall due, or a super admin's missing factor.
pub fn reminder(user: &EffectiveUser) -> Option<AnyView> {
    let unprotected = "You are a super admin with no second factor, so one password opens every account.";
    let text = match &user.sign_in.demand {
        _ if user.is_viewing_as() => None,
        Some(demand) => Some(deadline(demand, user.time_zone())),
        None => (user.is_super_admin && !user.sign_in.has_factor).then(|| unprotected.to_owned()),
    };
    Some(view! { <p class="callout">{text?} " " <a href=SECURITY_PATH>"Set it up"</a></p> }.into_any())
}

pub async fn security(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let mine = match guard_sign_ins(&user) {
        Ok(()) => Ok(store::mine(&mut tx).await?),
        Err(refusal) => Err(refusal),
    };
    let passkeys_at = passkeys::origin(&visit.site).map(|url| url.origin().ascii_serialization());
    let sso = visit.site.settings.sso.clone();
    Ok(Page::new(TITLE, move || {
        let zone = user.time_zone();
        let demand = user.sign_in.demand.as_ref().filter(|_| !user.is_viewing_as()).map(|demand| {
            let sign_on = (demand.requirement == Requirement::SignOn).then(
                || view! { <div class="actions"><SignOnButton settings=sso next="/".to_owned() /></div> },
            );
            view! { <p class="callout">{deadline(demand, zone)}</p> {sign_on} }
        });
        let body = match mine {
            Ok(mine) => factors(mine, passkeys_at, zone),
            Err(refusal) => view! { <p class="muted">{refusal.to_string()}</p> }.into_any(),
        };
        let lead = "With one, your password alone no longer opens your account.";
        view! {
            <PageHeader title=TITLE lead parent=("/profile".to_owned(), "Profile") />
            {demand}
            <Card title="Your second factors">{body}</Card>
        }
    }))
}

fn factors(mine: MyFactors, passkeys_at: Option<String>, zone: Zone) -> AnyView {
    let MyFactors { factors, recovery_codes, has_password } = mine;
    let (count, has_app) = (factors.len(), factors.iter().any(|factor| factor.kind == Kind::App));
    let asks_password = has_password && count == 0;
    let rows: Vec<AnyView> = factors.into_iter().map(|factor| row(factor, count == 1, zone)).collect();
    let list = if rows.is_empty() {
        view! {
            <Empty title="None yet">
                "A passkey signs you in with your fingerprint, face or PIN. An authenticator app shows a code to type."
            </Empty>
        }
        .into_any()
    } else {
        view! { <Table columns=&["Factor", "Added", "Last used", ".Remove"]>{rows}</Table> }.into_any()
    };
    let app = if has_app { "Replace the app" } else { "Add an authenticator app" };
    let passkey = passkeys_at
        .is_some()
        .then(|| add_button("passkey", StartPasskey::PATH, "Add a passkey", asks_password));
    let where_passkeys_work =
        passkeys_at.map_or(NEEDS_A_HOST_NAME.to_owned(), |url| format!("Passkeys work at {url}."));
    let codes = (count > 0).then(|| {
        view! {
            <Confirm
                id="codes"
                action=ReplaceRecoveryCodes::PATH
                button="New recovery codes"
                question="Make new recovery codes?"
                answer="Make new codes"
            >
                <p>"The ones that you have now will stop working."</p>
            </Confirm>
        }
    });
    let left = (count > 0).then(|| {
        format!(" You have {} left.", format::count(recovery_codes, "recovery code", "recovery codes"))
    });
    view! {
        {list}
        <div class="actions">{passkey} {add_button("app", StartApp::PATH, app, asks_password)} {codes}</div>
        <p class="hint">{where_passkeys_work} {left}</p>
    }
    .into_any()
}

fn row(factor: Factor, is_last: bool, zone: Zone) -> AnyView {
    let Factor { id, kind, name, created_at, last_used_at } = factor;
    let rest = if is_last { " It is your last, so your recovery codes go with it." } else { "" };
    let consequence = format!("“{name}” will no longer sign you in.{rest}");
    view! {
        <tr>
            <td class="lead"><bdi>{name}</bdi> {(kind == Kind::Passkey).then(|| view! { <small>"Passkey"</small> })}</td>
            <td data-label="Added">{format::moment(created_at, zone)}</td>
            <td data-label="Last used">{last_used_at.map_or("Never".to_owned(), |at| format::moment(at, zone))}</td>
            <RemoveCell action=RemoveFactor::PATH id question="Remove this second factor?" consequence />
        </tr>
    }
    .into_any()
}

fn add_button(id: &'static str, action: &'static str, label: &'static str, asks_password: bool) -> AnyView {
    if !asks_password {
        return view! { <Form id action class="inline"><button>{label}</button></Form> }.into_any();
    }
    view! {
        <Dialog id button=label title=label>
            <Form id action>
                <Input field=CURRENT_PASSWORD kind="password" autocomplete="current-password" />
                <p class="hint">"Once it is added, your other browsers are signed out."</p>
                <DialogButtons submit="Continue" />
            </Form>
        </Dialog>
    }
    .into_any()
}

pub async fn new_app(visit: Visit) -> Result<Page> {
    const TITLE: &str = "Add an authenticator app";
    let user = visit.user()?;
    let begun = actions::new_app_secret(&visit, &user).await?.filter(|_| guard_sign_ins(&user).is_ok());
    let Some(secret) = begun else { return Ok(Page::redirect(SECURITY_PATH)) };
    let app = App::new(secret, &user.user.email)?;
    let (uri, secret) = (app.uri()?, app.secret_in_base32());
    Ok(Page::new(TITLE, move || {
        view! {
            <PageHeader title=TITLE parent=(SECURITY_PATH.to_owned(), "Second factors") />
            <div class="card narrow">
                <p>"Scan this with the app, or type the key into it."</p>
                {qr_code(&uri, "A QR code with the key")}
                <p class="secret"><code>{secret.clone()}</code> <CopyButton text=secret /></p>
                <Form id="app" action=ConfirmApp::PATH>
                    <Input field=CODE autocomplete="one-time-code" hint="The six digits that the app then shows." />
                    <div class="actions"><button class="primary">"Add the app"</button></div>
                </Form>
            </div>
        }
    }))
}

/// The options with which the browser makes a passkey.
pub struct NewPasskey(pub Value);

impl Shown for NewPasskey {
    fn page(&self, back: String) -> Page {
        const TITLE: &str = "Add a passkey";
        let creating = self.0.to_string();
        Page::new(TITLE, move || {
            view! {
                <PageHeader title=TITLE parent=(back, "Second factors") />
                <div class="card narrow">
                    <Form id="new-passkey" action=ConfirmPasskey::PATH>
                        <Input field=NAME hint="To tell it from your others, such as “Work laptop”." />
                        <PasskeyButton label="Create the passkey" creating />
                        <p class="hint without-passkeys">"This takes JavaScript, and a recent browser."</p>
                    </Form>
                </div>
            }
        })
    }

    fn json(&self) -> (&'static str, Value) {
        ("options", self.0.clone())
    }
}

pub struct RecoveryCodes(pub Vec<String>);

impl Shown for RecoveryCodes {
    fn page(&self, back: String) -> Page {
        const TITLE: &str = "Save your recovery codes";
        let codes = self.0.clone();
        Page::new(TITLE, move || {
            let text = codes.join("\n");
            view! {
                <PageHeader title=TITLE lead="If you lose your device, each of these stands in for it once." />
                <section class="card narrow">
                    <p class="callout">"Copy or print them now: this page is shown only once. Earlier codes no longer work."</p>
                    <ul class="recovery-codes">
                        {codes.into_iter().map(|code| view! { <li><code>{code}</code></li> }).collect_view()}
                    </ul>
                    <div class="actions"><a class="button primary" href=back>"Done"</a> <CopyButton text /></div>
                </section>
            }
        })
    }

    fn json(&self) -> (&'static str, Value) {
        ("recovery_codes", json!(self.0))
    }
}
