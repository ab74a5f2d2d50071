//! The buttons at the top of a job's page.

use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Action, EffectiveUser},
    format,
    jobs::orders::{
        actions::{CancelJob, CloseJob, RedateJob, ReopenJob, ResumeJob},
        model::{COMPLETED_ON, Cancel, Close, Job, REASON, Redate, Reopen, Resume, Take},
    },
    money::Decimal,
    ui::{Confirm, Dialog, DialogButtons, Form, Input, StepButton, TextArea, Version},
};

/// `unbilled` is what closing it would give up.
pub fn steps(user: &EffectiveUser, job: &Job, unbilled: Option<Decimal>) -> AnyView {
    let Job { id, version, completed_on, .. } = *job;
    let given_up = unbilled.filter(|left| !left.is_zero()).map(|left| {
        format!(
            "{} of it will not be invoiced, and its revenue falls by that much.",
            job.brief.currency.money(left)
        )
    });
    view! {
        {Redate::allows(user, job).then(|| view! {
            <Dialog id="redate" button="Correct the date" title="When was this job completed?">
                <Form id="redate" action=RedateJob::PATH>
                    <Version id version />
                    <Input
                        field=COMPLETED_ON
                        kind="date"
                        value=format::date_input(completed_on)
                        hint="It counts on this day in the reports."
                    />
                    <DialogButtons submit="Save date" />
                </Form>
            </Dialog>
        }.into_any())}
        {Take::<Reopen>::allows(user, job).then(|| view! {
            <StepButton action=ReopenJob::PATH id version label="Reopen" />
        })}
        {Take::<Resume>::allows(user, job).then(|| view! {
            <StepButton action=ResumeJob::PATH id version label="Undo closing" />
        })}
        {Take::<Cancel>::allows(user, job).then(|| view! {
            <Confirm
                id="cancel"
                action=CancelJob::PATH
                button="Cancel job"
                question="Cancel this job?"
                answer="Cancel the job"
            >
                <Version id version />
                <p>
                    "It can't be invoiced or reopened. What has been spent on it counts as a loss today, less \
                     any deposit that was invoiced."
                </p>
                <TextArea field=REASON />
                <p class="hint">"Operations can read the reason, so keep prices and margins out of it."</p>
            </Confirm>
        }.into_any())}
        {Take::<Close>::allows(user, job).then(|| view! {
            <Confirm
                id=format!("close-{version}")
                action=CloseJob::PATH
                button="Close job"
                question="Close this job?"
                answer="Close the job"
                primary=true
            >
                <Version id version />
                {given_up.map(|text| view! { <p class="callout">{text}</p> })}
                <p>"Its invoices can still be paid, and a late cost can still be added."</p>
            </Confirm>
        }.into_any())}
    }
    .into_any()
}
