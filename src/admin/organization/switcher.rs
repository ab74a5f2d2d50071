//! The menu under the organization's name in the top bar.

use std::sync::Arc;

use leptos::{prelude::*, server_fn::ServerFn};

use super::actions::SwitchOrganization;
use crate::{
    access::EffectiveUser,
    ui::{Form, ShowForRole},
};

/// `None` for someone with nowhere else to go.
pub fn menu(user: Arc<EffectiveUser>) -> Option<Children> {
    if user.organizations.len() < 2 && !user.is_super_admin {
        return None;
    }
    Some(Box::new(move || {
        let buttons: Vec<AnyView> = (user.organizations.iter())
            .map(|organization| {
                let is_current = user.identity().org_id == Some(organization.id);
                view! {
                    <button
                        name="id"
                        value=organization.id.to_string()
                        class="person"
                        aria-current=is_current.then_some("true")
                    >
                        <bdi>{organization.name.clone()}</bdi>
                    </button>
                }
                .into_any()
            })
            .collect();
        view! {
            <Form id="organizations" action=SwitchOrganization::PATH>
                <div class="picker-people">{buttons}</div>
            </Form>
            <ShowForRole role="super admin">
                <a class="button quiet" href="/organizations/new">"New organization"</a>
            </ShowForRole>
        }
        .into_any()
    }))
}
