//! "Who can?": every member who holds a permission or can see a row.

use axum::response::Response;
use futures_util::TryStreamExt;
use leptos::prelude::*;

use super::{
    model::{Holder, PERMISSION, PERSON, Question},
    store,
    why::QuestionInputs,
};
use crate::{
    access::EffectiveUser,
    error::{AppError, Result},
    export::{Cell, Download, Exportable},
    format,
    http::Visit,
    input::Fields,
    ui::{AccessHeader, Card, DownloadLinks, Empty, FilterForm, Page, Table},
};

const MAX_SHOWN: usize = 200;

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (answer, error) = match Question::read(&mut tx, &visit).await {
        Ok(Some(question)) => {
            (Some((store::holders(&mut tx, &question).try_collect().await?, question)), None)
        }
        Ok(None) => (None, None),
        Err(error @ AppError::Invalid(_)) => (None, Some(error)),
        Err(error) => return Err(error),
    };
    let status = error.as_ref().map_or(axum::http::StatusCode::OK, AppError::status);
    let page = Page::new("Who can?", move || {
        let body = match answer {
            Some((holders, question)) => draw(holders, &question, visit.query.clone()),
            None => view! {
                <div class="card">
                    <Empty title="Who can?">
                        "Choose a permission or a row, to list everyone who has it."
                    </Empty>
                </div>
            }
            .into_any(),
        };
        view! {
            <AccessHeader />
            <FilterForm id="who" action="/settings/access/who" error>
                <QuestionInputs query=visit.query none="Choose…" />
            </FilterForm>
            {body}
        }
    });
    Ok(page.with_status(status))
}

fn draw(holders: Vec<Holder>, question: &Question, query: Fields) -> AnyView {
    let people = format::count(holders.len(), "person", "people");
    let title = match question {
        Question::Holds(permission) => format!("{people} may {}", permission.allows()),
        Question::Sees { title, .. } => format!("{title}: {people} can see it"),
    };
    let rest =
        if holders.len() > MAX_SHOWN { "These are the first 200; the export has them all. " } else { "" };
    let row = |Holder { id, name, email, roles, answer }: Holder| {
        let why = query.clone().with(PERSON.name, id).url("/settings/access/why");
        view! {
            <tr>
                <td class="lead"><bdi>{name}</bdi> <small>{email}</small></td>
                <td><bdi>{roles}</bdi></td>
                <td><span class="badge good">{answer}</span></td>
                <td class="number"><a href=why>"Why?"</a></td>
            </tr>
        }
    };
    let rows: Vec<_> = holders.into_iter().take(MAX_SHOWN).map(row).collect();
    view! {
        <Card
            title
            aside=move || view! { <DownloadLinks path="/settings/access/who/export" query /> }
        >
            <Table columns=&["Person", "Roles", "Scope", ".Why"]>{rows}</Table>
            <p class="muted">{rest} "A super admin who is no member here can too."</p>
        </Card>
    }
    .into_any()
}

/// A holder, with what was asked.
struct ExportedHolder(String, Holder);

impl Exportable for ExportedHolder {
    const SUBJECT: &'static str = "memberships";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self(question, Holder { name, email, roles, answer, .. }) = self;
        [name, email, roles, question, answer].map(Cell::from).into()
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let question = Question::read(&mut tx, &visit)
        .await?
        .ok_or_else(|| AppError::invalid(PERMISSION.name, "Choose a permission or a row."))?;
    let asked = match &question {
        Question::Holds(permission) => permission.key().to_owned(),
        Question::Sees { title, .. } => title.clone(),
    };
    let rows = store::holders(&mut tx, &question).map_ok(|holder| ExportedHolder(asked.clone(), holder));
    let export =
        download.named("access-review").write(["Name", "Email", "Roles", "Access to", "Scope"], rows).await?;
    drop(tx);
    export.respond().await
}
