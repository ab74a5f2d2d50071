use axum::response::Response;

use super::{model::Project, store};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Exportable},
    http::Visit,
    input::Options,
    list,
};

impl Exportable for Project {
    const SUBJECT: &'static str = "projects";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self { details, owner, owner_id, customer, is_archived, .. } = self;
        vec![
            details.name.into(),
            details.description.into(),
            customer.into(),
            owner.into(),
            details.status.label().to_owned().into(),
            details.start_date.into(),
            details.end_date.into(),
            is_archived.into(),
            owner_id.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    list::export::<Project>(
        &visit,
        store::list,
        &["Name", "Description", "Customer", "Owner", "Status", "Starts", "Ends", "Archived", "Owner id"],
    )
    .await
}
