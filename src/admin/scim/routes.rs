use axum::{
    body::Body,
    extract::Path,
    http::{Method, StatusCode},
    response::Response,
};
use serde_json::Value;
use uuid::Uuid;

use super::{
    discovery,
    groups::Groups,
    patch,
    protocol::{Refusal, Result, Wanted, admit, answer, begin_reading, begin_writing, read_body},
    users::Users,
};
use crate::{
    access::Acting,
    error::AppError,
    feature::DataRoute,
    http::{Site, Visit},
    input::Fields,
};

/// A kind of resource.
pub trait Kind: 'static {
    /// A required attribute that a PATCH has removed.
    fn missing(patched: &Value) -> Option<&'static str>;

    /// How many match, and those that are wanted.
    fn list(
        tx: &mut Acting,
        site: &Site,
        wanted: &Wanted,
    ) -> impl Future<Output = Result<(i64, Vec<Value>)>> + Send;
    fn read(tx: &mut Acting, site: &Site, id: Uuid) -> impl Future<Output = Result<Value>> + Send;
    fn create(tx: &mut Acting, site: &Site, sent: Value) -> impl Future<Output = Result<Uuid>> + Send;
    fn replace(
        tx: &mut Acting,
        site: &Site,
        id: Uuid,
        sent: Value,
    ) -> impl Future<Output = Result<()>> + Send;
    fn delete(tx: &mut Acting, id: Uuid) -> impl Future<Output = Result<()>> + Send;
}

pub fn routes() -> Vec<DataRoute> {
    let mut routes = vec![
        DataRoute::get("/scim/v2/ServiceProviderConfig", configuration),
        DataRoute::get("/scim/v2/ResourceTypes", |visit: Visit| all(visit, discovery::resource_types)),
        DataRoute::get("/scim/v2/ResourceTypes/{id}", |visit: Visit, id: Path<String>| {
            named(visit, id, discovery::resource_types)
        }),
        DataRoute::get("/scim/v2/Schemas", |visit: Visit| all(visit, discovery::schemas)),
        DataRoute::get("/scim/v2/Schemas/{id}", |visit: Visit, id: Path<String>| {
            named(visit, id, discovery::schemas)
        }),
        DataRoute::post("/scim/v2/.search", search_everything),
        DataRoute::get("/scim/v2/{id}", unknown),
    ];
    routes.extend(of_kind::<Users>(["/scim/v2/Users", "/scim/v2/Users/.search", "/scim/v2/Users/{id}"]));
    routes.extend(of_kind::<Groups>(["/scim/v2/Groups", "/scim/v2/Groups/.search", "/scim/v2/Groups/{id}"]));
    routes
}

fn of_kind<K: Kind>([all, search_path, one]: [&'static str; 3]) -> [DataRoute; 7] {
    [
        DataRoute::get(all, list::<K>),
        DataRoute::post(search_path, search::<K>),
        DataRoute::post(all, create::<K>),
        DataRoute::get(one, read::<K>),
        DataRoute::new(Method::PUT, one, change::<K>),
        DataRoute::new(Method::PATCH, one, change::<K>),
        DataRoute::new(Method::DELETE, one, delete::<K>),
    ]
}

async fn configuration(visit: Visit) -> Result<Response> {
    admit(&visit)?;
    Ok(answer(StatusCode::OK, &discovery::configuration(&visit.site.base_url)))
}

async fn all(visit: Visit, of: fn(&str) -> Vec<Value>) -> Result<Response> {
    admit(&visit)?;
    let all = of(&visit.site.base_url);
    Ok(Wanted::of(&Fields::default()).list(all.len() as i64, all))
}

async fn named(visit: Visit, Path(id): Path<String>, among: fn(&str) -> Vec<Value>) -> Result<Response> {
    admit(&visit)?;
    let found =
        among(&visit.site.base_url).into_iter().find(|one| one["id"] == id).ok_or(AppError::NotFound)?;
    Ok(answer(StatusCode::OK, &found))
}

async fn unknown(visit: Visit) -> Result<Response> {
    admit(&visit)?;
    Err(AppError::NotFound.into())
}

async fn wanted_in(visit: &Visit, body: Body) -> Result<Wanted> {
    Ok(Wanted::of(&Fields::from_json(read_body(visit, body).await?.to_string().as_bytes())?))
}

async fn found<K: Kind>(visit: &Visit, wanted: Wanted) -> Result<Response> {
    let (total, resources) = K::list(&mut begin_reading(visit).await?, &visit.site, &wanted).await?;
    Ok(wanted.list(total, resources))
}

async fn list<K: Kind>(visit: Visit) -> Result<Response> {
    found::<K>(&visit, Wanted::of(&visit.query)).await
}

async fn search<K: Kind>(visit: Visit, body: Body) -> Result<Response> {
    found::<K>(&visit, wanted_in(&visit, body).await?).await
}

/// The users, and then the groups.
async fn search_everything(visit: Visit, body: Body) -> Result<Response> {
    let wanted = wanted_in(&visit, body).await?;
    let mut tx = begin_reading(&visit).await?;
    let (users, mut resources) = Users::list(&mut tx, &visit.site, &wanted).await?;
    let rest = Wanted {
        start: (wanted.start - users).max(1),
        count: wanted.count - resources.len() as i64,
        ..wanted.clone()
    };
    // A filter on what only users have finds no group.
    let (groups, more) = Groups::list(&mut tx, &visit.site, &rest).await.unwrap_or_default();
    resources.extend(more);
    Ok(wanted.list(users + groups, resources))
}

async fn read<K: Kind>(visit: Visit) -> Result<Response> {
    let resource = K::read(&mut begin_reading(&visit).await?, &visit.site, visit.id()?).await?;
    Ok(answer(StatusCode::OK, &Wanted::of(&visit.query).trim(resource)))
}

async fn finish<K: Kind>(visit: &Visit, mut tx: Acting, id: Uuid, status: StatusCode) -> Result<Response> {
    let resource = K::read(&mut tx, &visit.site, id).await?;
    tx.commit().await?;
    Ok(answer(status, &Wanted::of(&visit.query).trim(resource)))
}

async fn create<K: Kind>(visit: Visit, body: Body) -> Result<Response> {
    let sent = read_body(&visit, body).await?;
    let mut tx = begin_writing(&visit).await?;
    let id = K::create(&mut tx, &visit.site, sent).await?;
    finish::<K>(&visit, tx, id, StatusCode::CREATED).await
}

async fn change<K: Kind>(method: Method, visit: Visit, body: Body) -> Result<Response> {
    let mut sent = read_body(&visit, body).await?;
    let (mut tx, id) = (begin_writing(&visit).await?, visit.id()?);
    if method == Method::PATCH {
        sent = patch::apply(K::read(&mut tx, &visit.site, id).await?, &sent)?;
        if let Some(required) = K::missing(&sent) {
            return Err(Refusal::invalid("mutability", format!("“{required}” can't be removed.")));
        }
    }
    K::replace(&mut tx, &visit.site, id, sent).await?;
    finish::<K>(&visit, tx, id, StatusCode::OK).await
}

async fn delete<K: Kind>(visit: Visit) -> Result<StatusCode> {
    let mut tx = begin_writing(&visit).await?;
    K::delete(&mut tx, visit.id()?).await?;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}
