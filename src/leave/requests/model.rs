use chrono::NaiveDate;
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    approval::{self, Decision},
    export::{Cell, Exportable},
    format,
    input::{Field, Options, Reader, parse},
    list::{FROM, TO},
};

pub const KIND: Field = Field::new("kind", "Kind");
pub const STATUS: Field = Field::new("status", "Status");
pub const YEAR: Field = Field::new("year", "Year");
pub const FIRST_HALF: Field = Field::new("first_day", "On the first day");
pub const LAST_HALF: Field = Field::new("last_day", "On the last day");

pub const NOT_YOURS: &str = "Only whoever requested leave can withdraw it.";
pub const HAS_BEGUN: &str = "This leave has begun, so ask your approver to cancel it.";

const MAX_DAYS: i64 = 366;

#[derive(Clone, Copy, sqlx::FromRow)]
pub struct Span {
    pub first_day: NaiveDate,
    pub last_day: NaiveDate,
    pub starts_at_noon: bool,
    pub ends_at_noon: bool,
}

impl Span {
    /// With no end, it is one day.
    pub fn read(f: &mut Reader) -> Self {
        let first_day = f.required(FROM, parse::date);
        let last_day = f.optional(TO, parse::date).unwrap_or(first_day);
        let mut is_half = |field: Field, half: &str| {
            f.optional(field, parse::one_of(&[("whole", false), (half, true)])).unwrap_or_default()
        };
        let (starts_at_noon, ends_at_noon) =
            (is_half(FIRST_HALF, "afternoon"), is_half(LAST_HALF, "morning"));
        if last_day < first_day {
            f.reject(TO, "The end is before the start.");
        } else if first_day != NaiveDate::default() && (last_day - first_day).num_days() >= MAX_DAYS {
            f.reject(TO, format!("One request can span up to {MAX_DAYS} days."));
        } else if first_day == last_day && starts_at_noon && ends_at_noon {
            f.reject(LAST_HALF, "For half of one day, choose either the afternoon or the morning.");
        }
        Self { first_day, last_day, starts_at_noon, ends_at_noon }
    }

    pub fn in_words(self) -> String {
        let afternoon = if self.starts_at_noon { " (afternoon)" } else { "" };
        let morning = if self.ends_at_noon { " (morning)" } else { "" };
        let [first, last] = [self.first_day, self.last_day].map(format::date);
        if first == last {
            format!("{first}{afternoon}{morning}")
        } else {
            format!("{first}{afternoon} – {last}{morning}")
        }
    }
}

#[derive(Clone, sqlx::FromRow)]
pub struct Request {
    pub id: Uuid,
    pub user_id: Uuid,
    pub person: String,
    pub kind_id: Uuid,
    pub kind: String,
    #[sqlx(flatten)]
    pub span: Span,
    /// The working days that it takes.
    pub days: Decimal,
    pub note: Option<String>,
    #[sqlx(flatten)]
    pub decision: Decision,
    distance: Scope,
}

impl Request {
    pub const HEADINGS: &[&str] = &[
        "Person",
        "Kind",
        "From",
        "To",
        "Starts at noon",
        "Ends at noon",
        "Days",
        "Status",
        "Note",
        "Decided by",
        "Reply",
        "Person id",
    ];
}

impl Exportable for Request {
    const SUBJECT: &'static str = "leave_requests";
    const ID: Option<fn(&Self) -> Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self { user_id, person, kind, span, days, note, decision, .. } = self;
        vec![
            person.into(),
            kind.into(),
            span.first_day.into(),
            span.last_day.into(),
            span.starts_at_noon.into(),
            span.ends_at_noon.into(),
            days.normalize().into(),
            decision.status.label().to_owned().into(),
            note.into(),
            decision.decider.into(),
            decision.decision_note.into(),
            user_id.into(),
        ]
    }
}

/// One kind of leave, for one person in one year.
#[derive(Clone, sqlx::FromRow)]
pub struct Balance {
    pub kind_id: Uuid,
    pub kind: String,
    /// `None` for a kind with no limit.
    pub allowance: Option<Decimal>,
    pub carried: Decimal,
    pub taken: Decimal,
    pub waiting: Decimal,
    pub remaining: Option<Decimal>,
}

/// What some leave takes from one year, and what is left of that year.
pub struct YearCost {
    pub year: i32,
    pub days: Decimal,
    pub remaining: Option<Decimal>,
}

impl YearCost {
    pub fn excess(&self) -> Option<String> {
        let over = -self.remaining.filter(|left| *left < Decimal::ZERO)?;
        Some(format!("This is {} more than is left of {}.", days(over), self.year))
    }

    pub fn in_words(&self) -> String {
        let cost = format!("{} of {}", days(self.days), self.year);
        match self.remaining {
            Some(left) if left < Decimal::ZERO => format!("{cost}, which is {} too many", days(-left)),
            Some(left) => format!("{cost}, which leaves {}", days(left)),
            None => cost,
        }
    }
}

pub fn day_count(days: Decimal) -> String {
    days.normalize().to_string().replace('.', &format::decimal_mark().to_string())
}

pub fn days(days: Decimal) -> String {
    format!("{} {}", day_count(days), if days == Decimal::ONE { "day" } else { "days" })
}

pub fn request_url(id: Uuid) -> String {
    format!("/leave/requests/{id}")
}

/// No action checks the request's status. The write does, since it holds the lock.
pub struct Decide;
pub struct Withdraw;
pub struct Cancel;

impl Action for Decide {
    type Row = Request;

    fn refusal(user: &EffectiveUser, asked: &Request) -> Option<&'static str> {
        if approval::is_own(user, asked.user_id) {
            return Some(approval::NOT_YOUR_OWN);
        }
        (!user.reaches(Permission::LeaveApprove, asked.distance)).then_some(approval::MAY_NOT_DECIDE)
    }
}

impl Action for Withdraw {
    type Row = Request;

    fn refusal(user: &EffectiveUser, asked: &Request) -> Option<&'static str> {
        (asked.user_id != user.id() || !user.has_permission(Permission::LeaveRequest)).then_some(NOT_YOURS)
    }
}

impl Action for Cancel {
    type Row = Request;

    /// Whoever sees someone else's request is its approver or manages leave, and may cancel it.
    fn refusal(user: &EffectiveUser, asked: &Request) -> Option<&'static str> {
        if !Withdraw::allows(user, asked) {
            return approval::is_own(user, asked.user_id).then_some(approval::NOT_YOUR_OWN);
        }
        (asked.span.first_day <= user.today() && !asked.decision.is_unreviewed).then_some(HAS_BEGUN)
    }
}
