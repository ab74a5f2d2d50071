//! Choosing how a project is billed, on its own page.

use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    model::{BUDGET, METHOD, Method, Subject, Terms},
    store::{self, guard_subject},
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
    input::Options,
    jobs::summary::PROJECT,
    ui::{Choice, Dialog, DialogButtons, Form, Hidden, Input, Select},
};

#[server(endpoint = "project_terms/set", protocol = FormPost, input_derive = ())]
pub async fn set_project_terms(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::RatesManage)?;
    let mut tx = form.begin().await?;
    let project = form.id(PROJECT.name)?;
    let usual = guard_subject(&mut tx, Subject { project_id: Some(project), ..Subject::default() }).await?;
    let saved = store::terms(&mut tx, project, usual).await?;
    form.check_version(saved.version)?;
    let above_zero = |typed: &str| match saved.currency.parse()(typed)? {
        amount if amount.is_zero() => Err("A budget must be above 0. Leave it empty for none.".to_owned()),
        amount => Ok(amount),
    };
    let terms = form.read(|f| Terms {
        method: f.or_saved(METHOD, saved.method, |f, field| f.required(field, Method::parse)),
        budget: f.or_saved(BUDGET, saved.budget, |f, field| f.optional(field, above_zero)),
        ..saved
    })?;
    store::set_terms(&mut tx, project, terms).await?;
    tx.commit().await?;
    Ok(Done::back_or("/billing/rates").saying("Billing saved."))
}

pub fn dialog(project: Uuid, terms: Terms) -> AnyView {
    let Terms { method, budget, currency, version } = terms;
    let hint = format!("In {}. Its billable hours count against it at their billing rates.", currency.code());
    view! {
        <Dialog id="terms" button="Change billing" title="How this project is billed">
            <Form id="terms" action=SetProjectTerms::PATH>
                <Hidden name=PROJECT.name value=project />
                <Hidden name="version" value=version />
                <Select field=METHOD choices={Choice::all::<Method>()} value=method.key().to_owned() />
                <Input field=BUDGET is_number=true value=budget.map(|budget| currency.input(budget)).unwrap_or_default() hint />
                <DialogButtons submit="Save billing" />
            </Form>
        </Dialog>
    }
    .into_any()
}
