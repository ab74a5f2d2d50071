use axum::response::Response;
use chrono::{DateTime, SecondsFormat, Utc};

use super::{
    model::{Change, Holding, PastView, Question},
    store,
};
use crate::{
    access::EffectiveUser,
    error::{AppError, Result},
    export::{Cell, Download, Exportable},
    http::Visit,
    list::FROM,
};

pub fn moment(at: Option<DateTime<Utc>>, user: &EffectiveUser) -> Cell {
    at.map(|at| at.with_timezone(&user.time_zone()).to_rfc3339_opts(SecondsFormat::Secs, false)).into()
}

pub const HOLDING_COLUMNS: [&str; 8] =
    ["Name", "Email", "Permission", "Scope", "Through", "From", "Until", "Person id"];

impl Exportable for Holding {
    const SUBJECT: &'static str = "memberships";

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let texts =
            [self.name, self.email, self.permission, self.scope.key().to_owned(), self.why].map(Cell::from);
        texts
            .into_iter()
            .chain([moment(self.since, user), moment(self.until, user), self.id.into()])
            .collect()
    }
}

pub const CHANGE_COLUMNS: [&str; 6] = ["When", "Name", "Email", "Gained", "Lost", "By"];

impl Exportable for Change {
    const SUBJECT: &'static str = "memberships";

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let (gained, lost, by) = (self.gained(), self.lost(), self.by());
        let texts = [self.name, self.email, gained, lost, by].map(Cell::from);
        [moment(Some(self.at), user)].into_iter().chain(texts).collect()
    }
}

pub const VIEW_COLUMNS: [&str; 11] = [
    "From",
    "Until",
    "Allowed by them at",
    "Who",
    "Email",
    "As",
    "As email",
    "Reason",
    "Look only",
    "Pages opened",
    "Changes",
];

impl Exportable for PastView {
    const SUBJECT: &'static str = "views";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|view| view.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let times = [Some(self.started_at), self.ended_at, self.allowed_at].map(|at| moment(at, user));
        let people = [self.viewer, self.viewer_email, self.target, self.target_email].map(Cell::from);
        let rest =
            [self.reason.into(), self.look_only.into(), Cell::Count(self.pages), Cell::Count(self.changes)];
        times.into_iter().chain(people).chain(rest).collect()
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let Question { permission, period } = visit.query.read(|f| Question::read(f, tx.user.time_zone()))?;
    let period = period.ok_or_else(|| AppError::invalid(FROM.name, "Choose a date."))?;
    let export = download
        .named("past-access")
        .write(HOLDING_COLUMNS, store::holdings(&mut tx, permission, period))
        .await?;
    drop(tx);
    export.respond().await
}
