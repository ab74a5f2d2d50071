//! The menu under the organization's name in the top bar.

use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::actions::SwitchOrganization;
use crate::{access::EffectiveUser, ui::Form};

/// `None` for someone with nowhere else to go.
pub fn menu(user: Arc<EffectiveUser>) -> Option<Children> {
    let may_create = user.is_super_admin;
    if user.organizations.len() < 2 && !may_create {
        return None;
    }
    Some(Box::new(move || {
        let buttons: Vec<AnyView> = (user.organizations.iter())
            .map(|organization| {
                let is_current = user.identity().org_id == Some(organization.id);
                view! {
                    <button name="id" value=organization.id.to_string() class="person" aria-current=is_current.then_some("true")>
                        <bdi>{organization.name.clone()}</bdi>
                    </button>
                }
                .into_any()
            })
            .collect();
        view! {
            <Form id="organizations" action=SwitchOrganization::PATH><div class="picker-people">{buttons}</div></Form>
            {may_create.then(|| view! { <a class="button quiet" href="/organizations/new">"New organization"</a> })}
        }
        .into_any()
    }))
}
