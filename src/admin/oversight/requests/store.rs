use uuid::Uuid;

use super::model::{Decide, NOT_WAITING, ONLY_MEMBERS_ASK, Request, STATUS};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission},
    approval::Status,
    error::{AppError, Result},
    input::{Options, Reader},
    list::{ListQuery, Listing, Sort},
};

pub fn guard_ask(user: &EffectiveUser) -> Result<()> {
    user.require_no_cut_token()?;
    user.has_membership.then_some(()).ok_or_else(|| AppError::forbidden(ONLY_MEMBERS_ASK))
}

fn query(user: &EffectiveUser, listing: &Listing) -> ListQuery {
    let sees_all =
        user.has_permission(Permission::PeopleManage) || user.has_permission(Permission::AccessView);
    ListQuery::new(
        "*, display_name(user_id) || name_tag(user_id) as person, display_name(decided_by) as decider,
         false as is_unreviewed",
        "access_requests",
        "org_id = current_org_id() and (select in_organization())",
        listing,
    )
    .and_some("user_id = ?", (!sees_all).then(|| user.id()))
}

pub fn list(user: &EffectiveUser, f: &mut Reader) -> ListQuery {
    query(user, &Listing::read(f, &[Sort::NEWEST]))
        .and_some("status = ?", f.optional(STATUS, Status::parse))
        .searching("permission, reason, display_name(user_id)")
}

pub fn waiting_for(user: &EffectiveUser) -> ListQuery {
    query(user, &Listing::sorted(Sort::OLDEST)).and("status = 'pending' and user_id <> current_user_id()")
}

pub async fn guard_request<A: Action<Row = Request>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let found =
        query(&tx.user, &Listing::of_search("")).and_some("id = ?", Some(id)).page(tx).await?.items.pop();
    Allowed::check(&tx.user, found.ok_or(AppError::NotFound)?)
}

pub async fn guard_waiting<A: Action<Row = Request>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let request = guard_request::<A>(tx, id).await?;
    if request.is_waiting() { Ok(request) } else { Err(AppError::conflict(NOT_WAITING)) }
}

/// Why someone who may reject it can't approve it.
pub async fn approval_refusal(tx: &mut Acting, request: &Allowed<Decide>) -> Result<Option<String>> {
    let query = sqlx::query_scalar!(
        "select approval_refusal(r) from access_requests r where (org_id, id) = (current_org_id(), $1)",
        request.id
    );
    Ok(query.fetch_one(tx.conn()).await?)
}
