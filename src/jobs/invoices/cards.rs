use leptos::prelude::*;

use crate::{access::Acting, error::Result};

pub async fn of_job(_: &mut Acting, _: uuid::Uuid) -> Result<Vec<Children>> {
    Ok(Vec::new())
}

pub async fn of_customer(_: &mut Acting, _: uuid::Uuid) -> Result<Vec<Children>> {
    Ok(Vec::new())
}

pub async fn to_invoice(_: &mut Acting) -> Result<Vec<Children>> {
    Ok(Vec::new())
}

pub async fn receivables(_: &mut Acting) -> Result<Vec<Children>> {
    Ok(Vec::new())
}

pub async fn overdue(_: &mut Acting) -> Result<Vec<Children>> {
    Ok(Vec::new())
}
