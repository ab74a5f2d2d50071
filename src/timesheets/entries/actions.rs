use leptos::prelude::*;
use uuid::Uuid;

use super::{
    doubts,
    filter::Dates,
    model::{BulkChange, Work, entry_url, joint_version, selected_ids},
    store::{self, Edit, guard_assignee, guard_entry, guard_entry_ids, pickers::ASSIGNEES},
};
use crate::{
    access::{Acting, Permission},
    error::AppError,
    format,
    http::{Done, FormPost, Post, Submitted},
    input::Fields,
    list,
    timesheets::project_hours::links,
    ui::Choice,
    work::projects::guard::{guard_chosen_project, open_projects},
};

#[server(endpoint = "entries/create", protocol = FormPost, input_derive = ())]
pub async fn create_entry(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::EntriesEdit)?;
    let mut tx = form.begin().await?;
    let person = ASSIGNEES.resolve(&mut tx, &form, None).await?;
    let (member_id, work) = form.read(|f| (person.required(f), Work::read(f)))?;
    let assignee = guard_assignee(&mut tx, member_id).await?;
    let id = store::create(&mut tx, assignee, &work).await?;
    link(&mut tx, &form, id, None).await?;
    let doubts = ask_about(&mut tx, &form, id, &work, None).await?;
    tx.commit().await?;
    let its_month = Dates::month_of(work.date).into_query(Fields::default()).url("/entries");
    Ok(Done::at(its_month)
        .having_made(id)
        .saying(format!("Entry added ({} hours).", format::hours(work.seconds)))
        .warnings(doubts))
}

/// Gives an entry that has just been written the project that its form names. Left out, it keeps `saved`.
async fn link(tx: &mut Acting, form: &Fields, entry: Uuid, saved: Option<Choice>) -> Result<(), AppError> {
    let saved_id = saved.as_ref().and_then(|saved| saved.value.parse().ok());
    let picked = open_projects(links::PROJECT, &tx.user).resolve(tx, form, saved).await?;
    let chosen = form.read(|f| picked.or_saved(f, saved_id))?;
    guard_chosen_project(tx, links::PROJECT, chosen, saved_id).await?;
    links::link_entry(tx, entry, chosen).await
}

/// For an entry that has just been written, and is not committed yet.
async fn ask_about(
    tx: &mut Acting,
    form: &Submitted,
    id: Uuid,
    work: &Work,
    saved: Option<&Work>,
) -> Result<Vec<String>, AppError> {
    let mut doubts = doubts::about_work(work, saved, tx.user.today());
    if store::is_repeated(tx, id).await? {
        doubts.push(doubts::REPEATED.to_owned());
    }
    form.ask_about(doubts)
}

#[server(endpoint = "entries/update", protocol = FormPost, input_derive = ())]
pub async fn update_entry(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::EntriesEdit)?;
    let mut tx = form.begin().await?;
    let entry = guard_entry::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(entry.version)?;
    let person = ASSIGNEES.resolve(&mut tx, &form, Some(entry.person_choice())).await?;
    let (member_id, work) = form.read(|f| (person.optional(f), Work::read(f)))?;
    let assignee = match member_id.filter(|id| *id != entry.member_id) {
        Some(id) => Some(guard_assignee(&mut tx, id).await?),
        None => None,
    };
    store::update(&mut tx, &entry, assignee, &work).await?;
    let linked = links::link_of_entry(&mut tx, entry.id).await?;
    link(&mut tx, &form, entry.id, linked).await?;
    let doubts = ask_about(&mut tx, &form, entry.id, &work, Some(&entry.work)).await?;
    tx.commit().await?;
    Ok(Done::back_or(entry_url(entry.id)).saying("Entry saved.").warnings(doubts))
}

#[server(endpoint = "entries/bulk_update", protocol = FormPost, input_derive = ())]
pub async fn update_entries(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::EntriesEdit)?;
    let mut tx = form.begin().await?;
    let entries = guard_entry_ids::<Edit>(&mut tx, &selected_ids(&form)?).await?;
    form.check_version(joint_version(&entries))?;
    let change = ASSIGNEES.put_id(&mut tx, Fields::clone(&form), None).await?.read(BulkChange::read)?;
    if change == BulkChange::default() {
        return Err(AppError::invalid("", "Fill in at least one field to change."));
    }
    let assignee = match change.member_id {
        Some(id) => Some(guard_assignee(&mut tx, id).await?),
        None => None,
    };
    let doubts = form.ask_about(change.date.and_then(|date| doubts::about_date(date, tx.user.today())))?;
    store::update_many(&mut tx, &entries, assignee, &change).await?;
    tx.commit().await?;
    Ok(Done::at(list_url(&form))
        .saying(format!("{} changed.", format::entries(entries.len())))
        .warnings(doubts))
}

/// One `id`, or several.
#[server(endpoint = "entries/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_entries(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::EntriesEdit)?;
    let mut tx = form.begin().await?;
    let entries = guard_entry_ids::<Edit>(&mut tx, &selected_ids(&form)?).await?;
    form.check_version(joint_version(&entries))?;
    store::delete(&mut tx, &entries).await?;
    tx.commit().await?;
    Ok(Done::at(list_url(&form)).saying(format!("{} deleted.", format::entries(entries.len()))))
}

/// The list that the person came from, with its filter.
pub(super) fn list_url(fields: &Fields) -> String {
    list::list_url(fields, "/entries")
}
