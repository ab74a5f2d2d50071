use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{AddRule, DeleteRule, MoveRuleDown, MoveRuleUp},
    model::{PATTERN, REFUSE, ROLE, Rule, Step},
    store,
};
use crate::{
    access::Permission,
    auth::pickers::givable_roles,
    error::Result,
    http::Visit,
    ui::{
        AccessHeader, Choice, Confirm, Dialog, DialogButtons, Empty, Form, Hidden, Input, Page, Select, Table,
    },
};

pub async fn rules(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let rules = store::rules(&mut tx).await?;
    let is_only = store::is_only_organization(&mut tx).await?;
    let roles = if tx.user.has_permission(Permission::AccessManage) {
        Some(givable_roles(&mut tx).await?)
    } else {
        None
    };
    let is_off = !visit.site.settings.sso.is_on();

    Ok(Page::new("Sign-on rules", move || {
        view! {
            <AccessHeader>{roles.map(|roles| view! { <NewRule roles /> })}</AccessHeader>
            <p class="muted">
                "Who may join by single sign-on, and as what. The first rule that matches decides."
            </p>
            {is_off.then(|| view! {
                <p class="callout">
                    "Single sign-on is off. \
                     These rules apply once whoever runs this server sets a provider."
                </p>
            })}
            <div class="card">
                <Rules rules is_only />
                <p class="footnote muted">
                    "Rules apply once, to someone who has no account yet. \
                     They never change a member's roles, keep a member out, "
                    "or bring in an existing account: that takes an invitation."
                </p>
            </div>
        }
    }))
}

#[component]
fn NewRule(roles: Vec<Choice>) -> impl IntoView {
    let choices: Vec<_> = roles.into_iter().chain([Choice::new(REFUSE, "Nothing: may not join")]).collect();
    view! {
        <Dialog id="new-rule" button="New rule" class="primary" title="New sign-on rule">
            <Form id="new-rule" action=AddRule::PATH>
                <Input
                    field=PATTERN
                    hint="Such as mei@example.com or example.com, or * for anyone else. \
                          It goes above any rule that would hide it."
                />
                <Select
                    field=ROLE
                    choices
                    none="Choose…"
                    hint="The rule works for as long as you may give this role."
                />
                <DialogButtons submit="Add rule" />
            </Form>
        </Dialog>
    }
}

#[component]
fn Rules(rules: Vec<Rule>, is_only: bool) -> impl IntoView {
    if rules.is_empty() {
        let meaning = if is_only {
            "Anyone whom the provider signs in joins as a viewer. \
             Once there is a rule, only those whom a rule admits can join."
        } else {
            "Nobody new joins by single sign-on until a rule admits them."
        };
        return view! { <Empty title="No rules yet">{meaning}</Empty> }.into_any();
    }
    let opens_up = is_only && rules.len() == 1;
    let leaves_some_out = rules.iter().all(|rule| rule.pattern != "*");
    view! {
        <Table columns=&["Who", "Joins as", "Added by", ".Actions"]>
            {rules.into_iter().map(|rule| row(rule, opens_up)).collect_view()}
            {leaves_some_out.then(|| view! {
                <tr class="faded">
                    <td class="lead">"Anyone else"</td>
                    <td colspan="3">"May not join"</td>
                </tr>
            })}
        </Table>
    }
    .into_any()
}

fn row(rule: Rule, opens_up: bool) -> AnyView {
    let warning = if rule.is_covered {
        Some("Never reached: a rule above matches first.")
    } else {
        rule.is_paused.then_some(
            "Paused, and admits nobody: its author may no longer give this role. Delete it and add it again.",
        )
    };
    let role = match rule.role.clone() {
        Some(role) => view! { <span class="badge accent"><bdi>{role}</bdi></span> }.into_any(),
        None => view! { <span class="badge bad">"May not join"</span> }.into_any(),
    };
    let id = rule.id;
    let place = rule.place;
    let who = rule.who();
    let mover = |step: Step, action: &'static str, label: &'static str| {
        rule.allows(step).then(|| {
            view! {
                <Form id=format!("{}-{id}", step.name()) action class="inline">
                    <Hidden name="id" value=id />
                    <Hidden name="version" value=place />
                    <button>{label}</button>
                </Form>
            }
        })
    };
    let up = mover(Step::Up, MoveRuleUp::PATH, "Move up");
    let down = mover(Step::Down, MoveRuleDown::PATH, "Move down");
    let consequence = if opens_up {
        "With no rules left, anyone whom the provider signs in joins as a viewer."
    } else {
        "The next rule that matches will decide instead. Those who have joined keep their roles."
    };
    let question = format!("Delete the rule for “{who}”?");
    let delete = rule.allows(Step::Delete).then(|| {
        view! {
            <Confirm
                id=format!("delete-{id}")
                action=DeleteRule::PATH
                button="Delete"
                question
                answer="Delete rule"
            >
                <Hidden name="id" value=id />
                <p>{consequence}</p>
            </Confirm>
        }
    });
    view! {
        <tr>
            <td class="lead">
                <bdi>{who}</bdi>
                {warning.map(|warning| view! { <small class="error">{warning}</small> })}
            </td>
            <td>{role}</td>
            <td data-label="Added by"><bdi>{rule.author}</bdi></td>
            <td><div class="actions end">{up} {down} {delete}</div></td>
        </tr>
    }
    .into_any()
}
