//! Applies the operations of a PATCH to a resource's JSON (RFC 7644, 3.5.2).

use serde_json::{Value, json};

use super::{
    document::{spelling, steps},
    filter,
    protocol::{Refusal, Result},
};

const MOST_OPERATIONS: usize = 1000;
const MOST_STEPS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Op {
    Add,
    Replace,
    Remove,
}

pub fn apply(mut resource: Value, request: &Value) -> Result<Value> {
    let operations = request["Operations"].as_array().filter(|all| all.len() <= MOST_OPERATIONS);
    let missing = || {
        Refusal::invalid("invalidSyntax", format!("“Operations” must be a list of up to {MOST_OPERATIONS}."))
    };
    for operation in operations.ok_or_else(missing)? {
        let op = match operation["op"].as_str().map(str::to_lowercase).as_deref() {
            Some("add") => Op::Add,
            Some("replace") => Op::Replace,
            Some("remove") => Op::Remove,
            _ => {
                return Err(Refusal::invalid(
                    "invalidSyntax",
                    "An operation's “op” is add, replace or remove.",
                ));
            }
        };
        match (operation["path"].as_str().filter(|path| !path.is_empty()), &operation["value"]) {
            (Some(path), value) => at_path(&mut resource, op, path, value)?,
            (None, Value::Object(members)) if op != Op::Remove => {
                members.iter().try_for_each(|(path, value)| at_path(&mut resource, op, path, value))?;
            }
            _ => {
                return Err(Refusal::invalid(
                    "noTarget",
                    "An operation needs a path, or an object as its value.",
                ));
            }
        }
    }
    Ok(resource)
}

/// It is made if it is missing.
fn member<'a>(parent: &'a mut Value, name: &str) -> &'a mut Value {
    if !parent.is_object() {
        *parent = json!({});
    }
    &mut parent[name]
}

fn at_path(resource: &mut Value, op: Op, path: &str, value: &Value) -> Result<()> {
    let invalid = || Refusal::invalid("invalidPath", "An operation's path can't be read.");
    let (attribute, rest) =
        path.split_once('[').map_or((path, None), |(attribute, rest)| (attribute, Some(rest)));
    let names = Some(steps(attribute)).filter(|names| names.len() <= MOST_STEPS).ok_or_else(invalid)?;
    if names.is_empty() && op == Op::Remove {
        return Err(invalid());
    }
    let target = names.iter().fold(resource, |parent, name| member(parent, name));
    let Some(rest) = rest else {
        change(target, op, value);
        return Ok(());
    };
    let (within, part) = rest.rsplit_once(']').ok_or_else(invalid)?;
    let conditions = filter::parse(within)?;
    let is_chosen = |item: &Value| {
        conditions.iter().all(|(name, wanted)| {
            let has = &item[spelling(name)];
            has.as_str().map_or_else(|| has.to_string(), str::to_owned).eq_ignore_ascii_case(wanted)
        })
    };
    let mut items = target.as_array().cloned().unwrap_or_default();
    let part = part.strip_prefix('.').map(spelling);
    if op == Op::Remove && part.is_none() {
        items.retain(|item| !is_chosen(item));
    } else {
        // Entra ID sets `emails[type eq "work"].value` whether or not there is one.
        if op != Op::Remove && !items.iter().any(is_chosen) {
            items.push(conditions.iter().map(|(name, value)| (spelling(name), value.clone())).collect());
        }
        for item in items.iter_mut().filter(|item| is_chosen(item)) {
            change(part.iter().fold(item, |parent, name| member(parent, name)), op, value);
        }
    }
    *target = items.into();
    Ok(())
}

fn change(target: &mut Value, op: Op, value: &Value) {
    let sent = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    match (op, target, value) {
        // Entra ID names the members to remove in the value, where the RFC has a filter.
        (Op::Remove, Value::Array(items), Value::Array(_)) => {
            items.retain(|item| !sent.iter().any(|gone| gone.get("value") == item.get("value")));
        }
        (Op::Remove, target, _) => *target = Value::Null,
        (Op::Add, Value::Array(items), _) => {
            if sent.iter().any(|new| new["primary"] == true) {
                items
                    .iter_mut()
                    .filter_map(|item| item.get_mut("primary"))
                    .for_each(|primary| *primary = false.into());
            }
            items.extend_from_slice(sent);
        }
        (_, Value::Object(members), Value::Object(new)) => members.extend(new.clone()),
        (_, target, _) => *target = value.clone(),
    }
}
