//! Choosing a project's customer. It takes `customers.view`; anyone else keeps the one that it has.

use leptos::prelude::*;
use uuid::Uuid;

use super::model::{NEEDS_CUSTOMERS_VIEW, Project};
use crate::{
    access::{Acting, Permission},
    customers::guard::{CUSTOMER, guard_chosen_customer, open_customers},
    error::{AppError, Result},
    input::Fields,
    list::{Pick, Picked},
    ui::{Choice, Fact},
};

/// Proof that a project may name this customer, or none.
pub struct ChosenCustomer(Option<Uuid>);

impl ChosenCustomer {
    pub fn id(self) -> Option<Uuid> {
        self.0
    }
}

fn saved(project: Option<&Project>) -> Option<Choice> {
    project.and_then(|project| Some(Choice::new(project.customer_id?, project.customer.clone()?)))
}

/// The form's field, or `None` if the customer stays as it is.
pub async fn resolve(tx: &mut Acting, form: &Fields, project: Option<&Project>) -> Result<Option<Picked>> {
    let Some(typed) = form.get(CUSTOMER.name).map(str::trim) else { return Ok(None) };
    if tx.user.has_permission(Permission::CustomersView) {
        Ok(Some(open_customers(&tx.user).resolve(tx, form, saved(project)).await?))
    } else if typed.is_empty() || saved(project).is_some_and(|saved| saved.value == typed) {
        Ok(None)
    } else {
        Err(AppError::forbidden(NEEDS_CUSTOMERS_VIEW))
    }
}

pub async fn guard(tx: &mut Acting, chosen: Option<Uuid>, saved: Option<Uuid>) -> Result<ChosenCustomer> {
    guard_chosen_customer(tx, chosen, saved).await.map(|()| ChosenCustomer(chosen))
}

/// A picker, or just the name for someone who may not choose.
pub async fn input(tx: &mut Acting, project: Option<&Project>) -> Result<Children> {
    let current = saved(project);
    if !tx.user.has_permission(Permission::CustomersView) {
        return Ok(Box::new(|| {
            current
                .map(|saved| view! { <dl class="facts"><Fact label="Customer" value=saved.label /></dl> })
                .into_any()
        }));
    }
    let offer = open_customers(&tx.user).offer(tx).await?;
    let has_choice = !offer.is_empty() || current.is_some();
    Ok(Box::new(move || has_choice.then(|| view! { <Pick offer current none="None" /> }).into_any()))
}
