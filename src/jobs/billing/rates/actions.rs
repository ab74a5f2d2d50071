use leptos::prelude::*;

use super::{
    model::{AMOUNT, CURRENCY, Subject, hourly, read_start},
    store::{self, BILLED_PEOPLE, CUSTOMERS, PAID_PEOPLE, PROJECTS, guard_subject},
};
use crate::{
    access::Permission,
    customers::guard::CUSTOMER,
    error::AppError,
    http::{Done, FormPost, Post},
    money::{self, Currency},
};

#[server(endpoint = "rates/set", protocol = FormPost, input_derive = ())]
pub async fn set_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::RatesManage)?;
    let mut tx = form.begin().await?;
    let customer = CUSTOMERS.resolve(&mut tx, &form, None).await?;
    let project = PROJECTS.resolve(&mut tx, &form, None).await?;
    let person = BILLED_PEOPLE.resolve(&mut tx, &form, None).await?;
    let (subject, code) = form.read(|f| {
        let subject = Subject {
            customer_id: customer.optional(f),
            project_id: project.optional(f),
            user_id: person.optional(f),
        };
        if subject.customer_id.is_some() && subject.project_id.or(subject.user_id).is_some() {
            f.reject(
                CUSTOMER,
                "A customer's rate covers all its projects and people. Leave out either it or them.",
            );
        }
        (subject, f.optional(CURRENCY, money::parse_code))
    })?;
    let usual = guard_subject(&mut tx, subject).await?;
    let currency = code.map_or(usual, |code| Currency::of(&code));
    let above_zero = |typed: &str| match currency.parse_price()(typed)? {
        amount if amount.is_zero() => {
            Err("A rate must be above 0. To give hours away, write them off.".to_owned())
        }
        amount => Ok(amount),
    };
    let (amount, start) = form.read(|f| (f.required(AMOUNT, above_zero), read_start(f)))?;
    let id = store::set_billing_rate(&mut tx, subject, start, amount, currency).await?;
    tx.commit().await?;
    Ok(Done::at(format!("/billing/rates?saved={id}")).saying(format!(
        "Rate saved: {} an hour. Invoices and drafts keep their prices.",
        hourly(currency, amount)
    )))
}

#[server(endpoint = "rates/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::RatesManage)?;
    let mut tx = form.begin().await?;
    store::delete_billing_rate(&mut tx, form.id("id")?).await?;
    tx.commit().await?;
    Ok(Done::back_or("/billing/rates").saying("Rate removed."))
}

#[server(endpoint = "cost_rates/set", protocol = FormPost, input_derive = ())]
pub async fn set_cost_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LabourManage)?;
    let mut tx = form.begin().await?;
    let currency = tx.user.currency();
    let person = PAID_PEOPLE.resolve(&mut tx, &form, None).await?;
    let (person, amount, start) =
        form.read(|f| (person.required(f), f.required(AMOUNT, currency.parse_price()), read_start(f)))?;
    let id = store::set_cost_rate(&mut tx, person, start, amount).await?;
    let doubts = form.ask_about(store::doubt_about_locks(&mut tx, id).await?)?;
    tx.commit().await?;
    Ok(Done::at(format!("/billing/costs?saved={id}")).saying("Cost rate saved.").warnings(doubts))
}

#[server(endpoint = "cost_rates/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_cost_rate(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LabourManage)?;
    let mut tx = form.begin().await?;
    store::delete_cost_rate(&mut tx, form.id("id")?).await?;
    tx.commit().await?;
    Ok(Done::back_or("/billing/costs").saying("Cost rate removed."))
}
