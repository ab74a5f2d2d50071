//! One address for every stage of an upload.

mod copies;
mod people;
mod preview;
mod questions;
mod result;

use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::DiscardUpload,
    model::{Stage, State, Upload},
    store::{self, guard_upload},
};
use crate::{
    error::{AppError, Result},
    http::Visit,
    ui::{ActionButton, Page, PageHeader, Redraw},
};

pub async fn upload(visit: Visit) -> Result<Page> {
    let refused = use_context::<Redraw>();
    let mut tx = visit.begin().await?;
    // This is asked before the upload is loaded, so that an import which ends in between shows as finished.
    // A refused post's own transaction may still be rolling back, so its lock is no sign of an import.
    let is_busy = refused.is_none() && store::is_busy(&mut tx, visit.id()?).await?;
    let upload = guard_upload(&mut tx, visit.id()?).await?;
    let State { reading, version, rows_done, rows_to_do, failure } = store::state(&mut tx, &upload).await?;
    let id = upload.id;
    // A killed server leaves no reason.
    let was_cut_off = rows_to_do > 0 && refused.is_none();
    let failure = failure.or_else(|| was_cut_off.then(|| "It was interrupted.".to_owned()));
    let reading = reading.0;

    if let Some(outcome) = upload.outcome.clone() {
        return Ok(page(&upload, false, move || view! { <result::Imported id outcome=outcome.0 /> }));
    } else if is_busy {
        return Ok(
            page(&upload, false, move || view! { <result::Progress rows_done rows_to_do /> }).refreshing()
        );
    }
    Ok(match reading.stage.clone() {
        Stage::NeedsMapping => page(&upload, true, move || view! { <questions::MappingStep id reading /> }),
        Stage::NeedsDateOrder { line, text, day_first, month_first } => page(
            &upload,
            true,
            move || view! { <questions::DateOrderStep id line text day_first month_first /> },
        ),
        Stage::NeedsYearOrder { line, text } => {
            page(&upload, true, move || view! { <questions::YearStep id line text /> })
        }
        Stage::Read(summary) => {
            match preview::PreviewData::load(&mut tx, &upload, summary, &visit.query, refused).await {
                Ok(loaded) => page(
                    &upload,
                    true,
                    move || view! { <preview::Preview id version loaded reading failure /> },
                ),
                // The team was archived or handed over after the upload. It can still be discarded.
                Err(AppError::Invalid(_) | AppError::NotFound) => page(&upload, true, || {
                    view! {
                        <p class="callout">
                            "This file can't be imported, because its team is archived or no longer yours."
                        </p>
                    }
                }),
                Err(error) => return Err(error),
            }
        }
    })
}

fn page<V: IntoView + 'static>(
    upload: &Upload,
    is_open: bool,
    body: impl FnOnce() -> V + Send + 'static,
) -> Page {
    let id = upload.id;
    let title = upload.file_name.clone();
    let lead =
        format!("Into {}.{}", upload.team, if is_open { " Nothing has been imported yet." } else { "" });
    Page::new(title.clone(), move || {
        view! {
            <PageHeader title lead parent=("/import".to_owned(), "Import")>
                {is_open.then(|| view! {
                    <ActionButton action=DiscardUpload::PATH row=id label="Discard" />
                })}
            </PageHeader>
            {body()}
        }
    })
}
