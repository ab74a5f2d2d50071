//! What every request shares that one person makes and another decides, such as a week or leave.

use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    access::EffectiveUser,
    db::RuleFile,
    input::{Field, Options},
    rule_file,
    ui::{Badge, Dialog, DialogButtons, Form, Hidden, TextArea, Tone},
};

pub(crate) const RULES: &[RuleFile] = &[rule_file!("rules.sql", NOT_YOUR_OWN, MAY_NOT_DECIDE)];

pub const NOTE: Field = Field::new("note", "Note (optional)").up_to(500);

pub const NOT_YOUR_OWN: &str = "Nobody decides their own request.";
pub const MAY_NOT_DECIDE: &str = "You may see this request, but not decide it.";

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "request_status", rename_all = "snake_case")]
pub enum Status {
    Pending,
    Approved,
    Rejected,
    Withdrawn,
    Cancelled,
    Reopened,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Pending, "pending", "Waiting"),
        (Self::Approved, "approved", "Approved"),
        (Self::Rejected, "rejected", "Rejected"),
        (Self::Withdrawn, "withdrawn", "Withdrawn"),
        (Self::Cancelled, "cancelled", "Cancelled"),
        (Self::Reopened, "reopened", "Reopened"),
    ];
}

impl Status {
    /// Whether the request still claims its days.
    pub fn stands(self) -> bool {
        matches!(self, Self::Pending | Self::Approved)
    }

    pub fn badge(self) -> AnyView {
        let tone = match self {
            Self::Pending => Tone::Accent,
            Self::Approved => Tone::Good,
            Self::Rejected => Tone::Bad,
            Self::Withdrawn | Self::Cancelled | Self::Reopened => Tone::Plain,
        };
        view! { <Badge text=self.label() tone /> }.into_any()
    }
}

/// What became of a request, and who said so.
#[derive(Clone, sqlx::FromRow)]
pub struct Decision {
    pub status: Status,
    pub is_unreviewed: bool,
    pub decider: Option<String>,
    pub decision_note: Option<String>,
}

impl Decision {
    /// Such as "Rejected by Adi Santoso".
    pub fn in_words(&self) -> String {
        match &self.decider {
            Some(name) => format!("{} by {name}", self.status.label()),
            None if self.is_unreviewed && self.status.stands() => "Approved without review".to_owned(),
            None => self.status.label().to_owned(),
        }
    }
}

/// Viewing as an approver is no way to decide one's own request.
pub fn is_own(user: &EffectiveUser, requester: Uuid) -> bool {
    [user.id(), user.real_user.id].contains(&requester)
}

/// A step against a request, such as rejecting it, with a note for its person. The children say what follows.
#[component]
pub fn StepWithNote(
    action: &'static str,
    id: Uuid,
    button: &'static str,
    question: &'static str,
    answer: &'static str,
    children: Children,
) -> impl IntoView {
    let form_id = format!("{}-{id}", action.rsplit('/').next().unwrap_or_default());
    view! {
        <Dialog id=form_id.clone() button class="wary" title=question>
            <Form id=form_id action>
                <Hidden name="id" value=id />
                <p>{children()}</p>
                <TextArea field=NOTE />
                <DialogButtons submit=answer class="danger" />
            </Form>
        </Dialog>
    }
    .into_any()
}
