use chrono::{NaiveDate, NaiveTime};
use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    input::{Field, duration, parse::Parsed},
    ui::Choice,
};

pub const DATE: Field = Field::new("date", "Date");
pub const DURATION: Field = Field::new("duration", "Duration").up_to(40);
/// It takes a task's id too.
pub const PROJECT: Field = Field::new("project_id", "Project or task").up_to(420);
pub const DESCRIPTION: Field = Field::new("description", "Description").up_to(5000);
pub const BILLABLE: Field = Field::new("billable", "Billable");

pub const IS_ARCHIVED: &str = "This project has been archived, so no more time can be logged to it.";

/// What time is logged to: a project, a task, both or neither.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, sqlx::FromRow)]
pub struct Line {
    pub project_id: Option<Uuid>,
    pub task_id: Option<Uuid>,
}

impl Line {
    /// What the picker calls it by.
    pub fn id(self) -> Option<Uuid> {
        self.task_id.or(self.project_id)
    }

    pub fn key(self) -> String {
        [self.project_id, self.task_id].map(|id| id.map(|id| id.to_string()).unwrap_or_default()).join("/")
    }

    pub fn from_key(key: &str) -> Option<Self> {
        let id = |part: &str| if part.is_empty() { Some(None) } else { part.parse().ok().map(Some) };
        let (project, task) = key.split_once('/')?;
        Some(Self { project_id: id(project)?, task_id: id(task)? })
    }
}

#[derive(Clone, sqlx::FromRow)]
pub struct Log {
    pub id: Uuid,
    pub date: NaiveDate,
    pub start_time: Option<NaiveTime>,
    pub seconds: i32,
    #[sqlx(flatten)]
    pub line: Line,
    pub project: Option<String>,
    pub customer: Option<String>,
    pub task_title: Option<String>,
    pub description: Option<String>,
    pub billable: bool,
    pub version: i32,
}

impl Log {
    /// Of its line.
    pub fn name(&self) -> String {
        match (&self.project, &self.task_title) {
            (Some(project), Some(task)) => format!("{project} › {task}"),
            (Some(only), None) | (None, Some(only)) => only.clone(),
            (None, None) => "No project".to_owned(),
        }
    }

    pub fn choice(&self) -> Option<Choice> {
        self.line.id().map(|id| Choice::new(id, self.name()))
    }

    /// Its line's name, with the customer under it.
    pub fn heading(&self) -> AnyView {
        view! { <bdi>{self.name()}</bdi> <small><bdi>{self.customer.clone()}</bdi></small> }.into_any()
    }
}

pub fn total<'a>(logs: impl IntoIterator<Item = &'a Log>) -> i64 {
    logs.into_iter().map(|log| i64::from(log.seconds)).sum()
}

pub fn parse_duration(typed: &str) -> Parsed<i32> {
    Some(duration::within_a_day(typed)?)
        .filter(|seconds| *seconds > 0)
        .ok_or_else(|| "This is no time at all.".into())
}
