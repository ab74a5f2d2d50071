//! A SCIM user is a member.

use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{
    document::{self, ENTERPRISE, USER, boolean},
    filter,
    protocol::{Refusal, Result, Wanted},
    routes::Kind,
    store::{self, User},
};
use crate::{
    access::Acting,
    auth::model::{EMAIL, NAME},
    error::AppError,
    http::Site,
    input::{Fields, parse},
};

const FILTERS: &[&str] = &["id", "username", "externalid", "emails", "displayname", "active", "manager"];
const ACTIVE_REMOVED: &str = "activeWhenRemoved";
const MAX_PROFILE_BYTES: usize = 4000;

pub struct Users;

/// What the provider said, or else what Vantage has.
fn profile_of(user: &User) -> Value {
    user.profile.clone().unwrap_or_else(|| {
        json!({
            "userName": user.email,
            "displayName": user.name,
            "name": { "formatted": user.name },
            "emails": [{ "value": user.email, "type": "work", "primary": true }],
        })
    })
}

fn to_json(user: &User, site: &Site) -> Value {
    let mut resource = profile_of(user);
    resource["schemas"] = if user.reports_to.is_some() { json!([USER, ENTERPRISE]) } else { json!([USER]) };
    resource["id"] = json!(user.id);
    // A provider that has removed the attribute is told of it again only once it has changed.
    let is_unassigned = resource[ACTIVE_REMOVED].take() == user.is_active;
    resource["active"] = json!((!is_unassigned).then_some(user.is_active));
    resource["groups"] = user.roles.clone();
    resource[ENTERPRISE] =
        json!({ "manager": user.reports_to.map(|id| document::reference_to_user(&site.base_url, id)) });
    resource["meta"] = document::meta(&site.base_url, "User", user.id);
    document::without_nulls(resource)
}

fn text(value: &Value) -> Option<&str> {
    value.as_str().map(str::trim).filter(|text| !text.is_empty())
}

/// The attributes that are kept as they were sent. Vantage has no use for the others, a password among them.
fn read_profile(sent: &Value) -> Result<Value> {
    let user_name =
        text(&sent["userName"]).ok_or_else(|| Refusal::invalid("invalidValue", "“userName” is required."))?;
    let email = |one: &Value| {
        document::without_nulls(
            json!({ "value": text(&one["value"]), "type": text(&one["type"]), "primary": boolean(&one["primary"]) }),
        )
    };
    let name: Map<String, Value> = ["formatted", "givenName", "familyName"]
        .iter()
        .map(|part| ((*part).to_owned(), text(&sent["name"][part]).into()))
        .collect();
    let profile = document::without_nulls(json!({
        "userName": user_name,
        "externalId": text(&sent["externalId"]),
        "displayName": text(&sent["displayName"]),
        "name": name,
        "emails": Vec::from_iter(sent["emails"].as_array().into_iter().flatten().map(email)),
    }));
    if profile.to_string().len() > MAX_PROFILE_BYTES || user_name.len() > EMAIL.max_length {
        let limits = format!(
            "A userName has up to {} bytes, and names and addresses {MAX_PROFILE_BYTES} in all.",
            EMAIL.max_length
        );
        return Err(Refusal::invalid("invalidValue", limits));
    }
    address_in(&profile)?;
    Ok(profile)
}

/// The spellings of a name that a profile has, the best first.
fn names_in(profile: &Value) -> [Option<String>; 3] {
    let parts: Vec<&str> =
        ["givenName", "familyName"].iter().filter_map(|part| text(&profile["name"][part])).collect();
    let whole = |value: &Value| text(value).map(str::to_owned);
    [
        whole(&profile["displayName"]),
        whole(&profile["name"]["formatted"]),
        Some(parts.join(" ")).filter(|name| !name.is_empty()),
    ]
}

fn email_in(profile: &Value) -> Option<String> {
    let emails = || profile["emails"].as_array().into_iter().flatten();
    let chosen = emails().find(|email| email["primary"] == true).or_else(|| emails().next());
    let user_name = text(&profile["userName"]).filter(|name| name.contains('@'));
    chosen.and_then(|email| text(&email["value"])).or(user_name).map(str::to_lowercase)
}

fn address_in(profile: &Value) -> Result<String> {
    let missing = "A user needs an e-mail address, in “emails” or as “userName”.";
    email_in(profile).ok_or_else(|| Refusal::invalid("invalidValue", missing))
}

/// By the rules of the pages.
fn checked(name: &str, email: &str) -> Result<(String, String)> {
    let fields = Fields::default().with(NAME.name, name).with(EMAIL.name, email);
    Ok(fields.read(|f| (f.required(NAME, parse::line), f.required(EMAIL, parse::email)))?)
}

fn manager_in(sent: &Value) -> Result<Option<Uuid>> {
    let manager = sent.get("manager").unwrap_or(&sent[ENTERPRISE]["manager"]);
    // Entra ID sends the id alone, or in a list of one.
    let id = text(manager).or(text(&manager["value"])).or(text(&manager[0]["value"]));
    id.map(str::parse)
        .transpose()
        .map_err(|_| Refusal::invalid("invalidValue", "A manager's value is the id of a user here."))
}

async fn find(tx: &mut Acting, wanted: Value) -> Result<Option<User>> {
    Ok(store::users(tx, wanted, 0, 1).await?.items.pop())
}

async fn load(tx: &mut Acting, id: Uuid) -> Result<User> {
    Ok(find(tx, json!({ "id": id })).await?.ok_or(AppError::NotFound)?)
}

/// Only what the provider has changed is saved, so that it does not undo a name that someone corrected here.
async fn save_account(tx: &mut Acting, site: &Site, user: &User, profile: &Value) -> Result<()> {
    let before = profile_of(user);
    let name = names_in(profile)
        .into_iter()
        .zip(names_in(&before))
        .take(if profile.get("displayName").is_some() { 1 } else { usize::MAX })
        .find_map(|(new, old)| new.filter(|new| Some(new) != old.as_ref()));
    let email = email_in(profile).filter(|email| Some(email) != email_in(&before).as_ref());
    let (name, email) = checked(name.as_ref().unwrap_or(&user.name), email.as_ref().unwrap_or(&user.email))?;
    match store::account_refusal(tx, user.id).await? {
        _ if (&name, &email) == (&user.name, &user.email) => Ok(()),
        Some(refusal) if email != user.email => Err(refusal.into()),
        // Someone who is also in another organization keeps their name. That must not hold up switching them off.
        Some(_) => Ok(()),
        None => store::update_account(tx, user.id, &name, &email, site.settings.mail.is_on()).await,
    }
}

async fn save(tx: &mut Acting, site: &Site, user: &User, sent: &Value) -> Result<()> {
    let mut profile = read_profile(sent)?;
    if sent.get("active") == Some(&Value::Null) {
        profile[ACTIVE_REMOVED] = user.is_active.into();
    }
    if find(tx, json!({ "username": profile["userName"] })).await?.is_some_and(|other| other.id != user.id) {
        return Err(Refusal::taken("Someone else has this userName."));
    }
    save_account(tx, site, user, &profile).await?;
    store::note(tx, user.id, &profile, false).await?;
    // A provider that knows nothing of managers leaves the one that was set here.
    let manager = manager_in(sent)?;
    if (sent.get(ENTERPRISE).is_some() || sent.get("manager").is_some()) && manager != user.reports_to {
        // Providers go on naming a manager who has left. That must not hold up the rest of the change.
        let has_left =
            manager.is_some() && find(tx, json!({ "id": manager, "active": "false" })).await?.is_some();
        if !has_left {
            store::set_manager(tx, user.id, manager).await?;
        }
    }
    let is_active = match &sent["active"] {
        Value::Null => user.is_active,
        active => {
            boolean(active).ok_or_else(|| Refusal::invalid("invalidValue", "“active” is true or false."))?
        }
    };
    if is_active != user.is_active {
        store::set_active(tx, user.id, is_active).await?;
    }
    Ok(())
}

impl Kind for Users {
    fn missing(patched: &Value) -> Option<&'static str> {
        patched["userName"]
            .is_null()
            .then_some("userName")
            .or(email_in(patched).is_none().then_some("emails"))
    }

    async fn list(tx: &mut Acting, site: &Site, wanted: &Wanted) -> Result<(i64, Vec<Value>)> {
        let conditions: Value = filter::parse_among(&wanted.filter, FILTERS)?.into_iter().collect();
        let found = store::users(tx, conditions, wanted.start - 1, wanted.count).await?;
        Ok((found.total, found.items.iter().map(|user| to_json(user, site)).collect()))
    }

    async fn read(tx: &mut Acting, site: &Site, id: Uuid) -> Result<Value> {
        Ok(to_json(&load(tx, id).await?, site))
    }

    /// Someone whom the provider once deleted comes back as the same member, with the roles that they had.
    async fn create(tx: &mut Acting, site: &Site, mut sent: Value) -> Result<Uuid> {
        let profile = read_profile(&sent)?;
        let email = address_in(&profile)?;
        let name = names_in(&profile).into_iter().flatten().next();
        let (name, email) = checked(name.as_ref().unwrap_or(&email), &email)?;
        let user = match find(tx, json!({ "emails": email, "deleted": true })).await? {
            Some(earlier) => earlier,
            None => {
                let id = store::create_user(tx, &name, &email).await?;
                User { profile: Some(profile), ..load(tx, id).await? }
            }
        };
        if sent["active"].is_null() {
            sent["active"] = true.into();
        }
        save(tx, site, &user, &sent).await?;
        Ok(user.id)
    }

    async fn replace(tx: &mut Acting, site: &Site, id: Uuid, sent: Value) -> Result<()> {
        let user = load(tx, id).await?;
        save(tx, site, &user, &sent).await
    }

    /// What they did keeps their name, so they are only deactivated.
    async fn delete(tx: &mut Acting, id: Uuid) -> Result<()> {
        let user = load(tx, id).await?;
        store::note(tx, id, &profile_of(&user), true).await?;
        if user.is_active { store::set_active(tx, id, false).await } else { Ok(()) }
    }
}
