//! A SCIM group is a role. A new one allows nothing until someone edits it in Vantage.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use uuid::Uuid;

use super::{
    document::{self, GROUP},
    filter,
    protocol::{Refusal, Result, Wanted},
    routes::Kind,
    store::{self, Group},
};
use crate::{
    access::{Acting, Permission},
    error::AppError,
    http::Site,
    input::{Field, Fields, parse},
};

const NAME: Field = Field::new("displayName", "“displayName”").up_to(60);
const EXTERNAL_ID: Field = Field::new("externalId", "“externalId”");

pub struct Groups;

fn to_json(group: &Group, site: &Site) -> Value {
    json!({
        "schemas": [GROUP],
        "id": group.id,
        "externalId": group.profile.as_ref().map(|profile| &profile["externalId"]),
        "displayName": group.name,
        "members": Vec::from_iter(group.members.iter().map(|id| document::reference_to_user(&site.base_url, *id))),
        "meta": document::meta(&site.base_url, "Group", group.id),
    })
}

async fn load(tx: &mut Acting, id: Uuid) -> Result<Group> {
    Ok(store::groups(tx, Some(id)).await?.pop().ok_or(AppError::NotFound)?)
}

fn read_names(sent: &Value) -> Result<(String, Option<String>)> {
    let with = |fields: Fields, field: &Field| {
        fields.with(field.name, sent[field.name].as_str().unwrap_or_default())
    };
    let fields = [NAME, EXTERNAL_ID].iter().fold(Fields::default(), with);
    Ok(fields.read(|f| (f.required(NAME, parse::line), f.optional(EXTERNAL_ID, parse::line)))?)
}

fn read_members(sent: &Value) -> Result<BTreeSet<Uuid>> {
    let id = |member: &Value| member["value"].as_str()?.parse().ok();
    let members = match &sent["members"] {
        Value::Null => Some(BTreeSet::new()),
        members => members.as_array().and_then(|members| members.iter().map(id).collect()),
    };
    members.ok_or_else(|| {
        Refusal::invalid("invalidValue", "“members” is a list, and each value the id of a user here.")
    })
}

impl Kind for Groups {
    fn missing(patched: &Value) -> Option<&'static str> {
        patched["displayName"].is_null().then_some("displayName")
    }

    async fn list(tx: &mut Acting, site: &Site, wanted: &Wanted) -> Result<(i64, Vec<Value>)> {
        let conditions =
            filter::parse_among(&wanted.filter, &["id", "displayname", "externalid", "members"])?;
        let mut groups = store::groups(tx, None).await?;
        groups.retain(|group| {
            conditions.iter().all(|(name, value)| match name.as_str() {
                "id" => value.parse() == Ok(group.id),
                "displayname" => group.name.to_lowercase() == value.to_lowercase(),
                "externalid" => group.profile.as_ref().is_some_and(|profile| profile["externalId"] == *value),
                _ => value.parse().is_ok_and(|id| group.members.contains(&id)),
            })
        });
        let page = groups.iter().skip((wanted.start - 1) as usize).take(wanted.count as usize);
        Ok((groups.len() as i64, page.map(|group| to_json(group, site)).collect()))
    }

    async fn read(tx: &mut Acting, site: &Site, id: Uuid) -> Result<Value> {
        Ok(to_json(&load(tx, id).await?, site))
    }

    async fn create(tx: &mut Acting, site: &Site, sent: Value) -> Result<Uuid> {
        tx.user.require_permission(Permission::AccessManage)?;
        let id = store::create_group(tx, &read_names(&sent)?.0).await?;
        Self::replace(tx, site, id, sent).await?;
        Ok(id)
    }

    async fn replace(tx: &mut Acting, _: &Site, id: Uuid, sent: Value) -> Result<()> {
        let group = load(tx, id).await?;
        let ((name, external_id), members) = (read_names(&sent)?, read_members(&sent)?);
        if group.is_built_in && name.to_lowercase() != group.name {
            return Err(Refusal::invalid("mutability", "A built-in role keeps its name."));
        } else if !group.is_built_in && name != group.name {
            tx.user.require_permission(Permission::AccessManage)?;
            store::rename_group(tx, id, &name).await?;
        }
        if external_id.is_some() || group.profile.is_some() {
            store::note(tx, id, &json!({ "externalId": external_id }), false).await?;
        }
        // Newcomers go first, so that replacing the last owner leaves one at every step.
        let before: BTreeSet<Uuid> = group.members.into_iter().collect();
        for person in members.difference(&before) {
            store::set_member(tx, id, *person, true).await?;
        }
        for person in before.difference(&members) {
            store::set_member(tx, id, *person, false).await?;
        }
        Ok(())
    }

    async fn delete(tx: &mut Acting, id: Uuid) -> Result<()> {
        tx.user.require_permission(Permission::AccessManage)?;
        if load(tx, id).await?.is_built_in {
            return Err(Refusal::invalid("mutability", "A built-in role stays. Remove its members instead."));
        }
        store::delete_group(tx, id).await
    }
}
