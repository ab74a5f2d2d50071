use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use crate::{
    format,
    jobs::{
        lines::last_typed_row,
        orders::{
            actions::{AND_COMPLETE, SaveJobCosts},
            costs::{BudgetStatus, CostFields, CostLine, MAX_LINES, NEW, SAVED},
            model::COMPLETED_ON,
        },
    },
    money::{self, Currency},
    ui::{Badge, Form, Input, Table, Tone, Version},
};

const COLUMNS: &[&str] = &["Cost", ">Estimate", ">Actual", "Justification", ".Standing"];
/// Spare rows for unplanned costs. The stylesheet reveals one at a time.
const BLANK_ROWS: usize = 8;

#[component]
pub fn CostForm(
    id: Uuid,
    version: i32,
    lines: Vec<CostLine>,
    currency: Currency,
    /// For an active job: the day on which it would count as completed.
    completes_on: Option<NaiveDate>,
) -> impl IntoView {
    let room = MAX_LINES.saturating_sub(lines.len());
    let blank = move || {
        let typed = last_typed_row(&[NEW.description, NEW.actual, NEW.justification], room);
        (1..=(typed + BLANK_ROWS).min(room))
            .map(|position| (NEW, CostLine { position, ..CostLine::default() }))
    };
    let row = move |(fields, line): (CostFields, CostLine)| {
        let row = line.position;
        let badge = budget_badge(&line);
        let description = match line.estimate {
            Some(_) => view! { <td class="lead"><bdi>{line.description}</bdi></td> }.into_any(),
            None => view! {
                <td class="entry long">
                    <Input
                        field=fields.description
                        row
                        value=line.description
                        placeholder="Add an unplanned cost"
                    />
                </td>
            }
            .into_any(),
        };
        view! {
            <tr>
                {description}
                <td class="number" data-label=line.estimate.map(|_| "Estimate")>
                    {line.estimate.map(|estimate| currency.amount(estimate))}
                </td>
                <td class="entry">
                    <Input
                        field=fields.actual
                        row
                        is_number=true
                        value=line.actual.map(|actual| currency.input(actual)).unwrap_or_default()
                        placeholder="Actual"
                    />
                </td>
                <td class="entry long">
                    <Input
                        field=fields.justification
                        row
                        value=line.justification.unwrap_or_default()
                        placeholder="Why, if above the estimate"
                    />
                </td>
                <td>{badge}</td>
            </tr>
        }
        .into_any()
    };
    view! {
        <Form id="costs" action=SaveJobCosts::PATH>
            <Version id version />
            <div class="lines growing" data-most-rows=room>
                <Table columns=COLUMNS>
                    {lines.into_iter().map(|line| (SAVED, line)).chain(blank()).map(row).collect_view()}
                </Table>
            </div>
            <div class="actions end with-field">
                <button class:primary=completes_on.is_none()>"Save costs"</button>
                {completes_on.map(|day| view! {
                    <Input field=COMPLETED_ON kind="date" value=format::date_input(Some(day)) />
                    <button class="primary" name=AND_COMPLETE value="true">"Save and complete job"</button>
                })}
            </div>
        </Form>
    }
    .into_any()
}

#[component]
pub fn CostTable(lines: Vec<CostLine>, currency: Currency) -> impl IntoView {
    if lines.is_empty() {
        return view! { <p class="muted">"No costs."</p> }.into_any();
    }
    let row = move |line: CostLine| {
        let badge = budget_badge(&line);
        let [estimate, actual] = [line.estimate, line.actual]
            .map(|amount| amount.map_or("–".to_owned(), |amount| currency.amount(amount)));
        view! {
            <tr>
                <td class="lead"><bdi>{line.description}</bdi></td>
                <td class="number" data-label="Estimate">{estimate}</td>
                <td class="number" data-label="Actual">{actual}</td>
                <td dir="auto">{line.justification}</td>
                <td>{badge}</td>
            </tr>
        }
    };
    view! { <Table columns=COLUMNS>{lines.into_iter().map(row).collect_view()}</Table> }.into_any()
}

fn budget_badge(line: &CostLine) -> Option<AnyView> {
    let share = money::percent_text(line.actual?, line.estimate.unwrap_or_default());
    let (text, tone) = match line.budget_status() {
        _ if line.estimate.is_none() => ("Unplanned".to_owned(), Tone::Bad),
        BudgetStatus::Over => (format!("Over: {share}"), Tone::Bad),
        BudgetStatus::AtRisk => (format!("At risk: {share}"), Tone::Accent),
        BudgetStatus::Within | BudgetStatus::Unfilled => (share, Tone::Plain),
    };
    Some(view! { <span class="nowrap"><Badge text tone /></span> }.into_any())
}
