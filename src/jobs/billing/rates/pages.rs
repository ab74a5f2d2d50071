use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{DeleteCostRate, DeleteRate, SetCostRate, SetRate},
    model::{AMOUNT, CURRENCY, Rate, START, hourly},
    store::{self, BILLED_PEOPLE, CUSTOMERS, PAID_PEOPLE, PROJECTS, SORTS},
};
use crate::{
    access::Permission,
    error::Result,
    http::Visit,
    input::Options,
    jobs::billing::header::Header,
    list::{self, Filters, Listing, Offer, Pick, Results},
    ui::{Dialog, DialogButtons, Form, Input, Page, RemoveCell},
};

const START_HINT: &str = "For a change, the first day at the new amount. Empty counts from the very beginning, and \
                          replaces a rate that does so too.";

pub async fn billing_rates(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::RevenueView)?;
    let (rows, error) =
        list::page(&mut tx, &visit, |_, f| store::billing_rates(&Listing::read(f, SORTS))).await?;
    let can_set = tx.user.has_permission(Permission::RatesManage);
    let offers = if can_set {
        Some([
            CUSTOMERS.offer(&mut tx).await?,
            PROJECTS.offer(&mut tx).await?,
            BILLED_PEOPLE.offer(&mut tx).await?,
        ])
    } else {
        None
    };
    let refusal = error.clone();
    let page = Page::new("Billing rates", move || {
        let row = move |rate: Rate| {
            let kind = rate.source().label();
            row(rate, Some(kind), can_set.then_some(DeleteRate::PATH))
        };
        view! {
            <Header>{offers.map(billing_rate_dialog)}</Header>
            <Filters placeholder="Customer, project or person" error />
            <Results rows columns=&["For", "Kind", "Dates", ">An hour", ".Actions"] row empty="No rates yet">
                "Set a standard rate first. Customers, projects and people can then have their own."
            </Results>
            <p class="hint">
                "An hour takes the first of these that it has: its person's rate on the project, the project's, the \
                 customer's, the person's, the standard rate. The last two count only for customers in their currency."
            </p>
        }
        .into_any()
    });
    Ok(page.with_status_of(refusal))
}

fn billing_rate_dialog([customers, projects, people]: [Offer; 3]) -> AnyView {
    view! {
        <Dialog id="rate" button="Set a rate" class="primary" title="Set a billing rate">
            <Form id="rate" action=SetRate::PATH>
                <div class="fields short">
                    <Input field=AMOUNT is_number=true />
                    <Input field=CURRENCY placeholder="The usual one" />
                </div>
                <Input field=START kind="date" hint=START_HINT />
                <Pick offer=customers none="Any" />
                <Pick offer=projects none="Any" />
                <Pick offer=people none="Anyone" hint="With no customer, project or person, it is your standard rate." />
                <DialogButtons submit="Save rate" />
            </Form>
        </Dialog>
    }
    .into_any()
}

pub async fn cost_rates(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::LabourManage)?;
    let (rows, error) =
        list::page(&mut tx, &visit, |_, f| store::cost_rates(&Listing::read(f, SORTS))).await?;
    let offer = PAID_PEOPLE.offer(&mut tx).await?;
    let hint = format!("In {}.", tx.user.currency().code());
    let refusal = error.clone();
    let page = Page::new("Cost rates", move || {
        let row = |rate: Rate| row(rate, None, Some(DeleteCostRate::PATH));
        view! {
            <Header>
                <Dialog id="cost" button="Set a cost rate" class="primary" title="Set a cost rate">
                    <Form id="cost" action=SetCostRate::PATH>
                        <Pick offer />
                        <Input field=AMOUNT is_number=true hint />
                        <Input field=START kind="date" hint=START_HINT />
                        <DialogButtons submit="Save cost rate" />
                    </Form>
                </Dialog>
            </Header>
            <Filters placeholder="Person" error />
            <Results rows columns=&["Person", "Dates", ">An hour", ".Actions"] row empty="No cost rates yet">
                "With what each person's hour costs the firm, profit is shown after labour."
            </Results>
            <p class="hint">"A cost rate is someone's pay. Only those who manage labour costs see it, or any profit after it."</p>
        }
        .into_any()
    });
    Ok(page.with_status_of(refusal))
}

/// `remove` is the action that removes it, for someone who may.
fn row(rate: Rate, kind: Option<&'static str>, remove: Option<&'static str>) -> AnyView {
    let (dates, amount) = (rate.dates(), hourly(rate.currency, rate.amount));
    let name = rate.name.unwrap_or_else(|| "Everyone".to_owned());
    let consequence = format!("The hours that took {amount} for {name} take the next rate that fits them.");
    let last_cell = match remove {
        Some(action) => {
            view! { <RemoveCell action id=rate.id question="Remove this rate?" consequence /> }.into_any()
        }
        None => view! { <td></td> }.into_any(),
    };
    view! {
        <tr>
            <td class="lead"><bdi>{name}</bdi></td>
            {kind.map(|kind| view! { <td>{kind}</td> })}
            <td>{dates}</td>
            <td class="number" data-label="An hour">{amount}</td>
            {last_cell}
        </tr>
    }
    .into_any()
}
