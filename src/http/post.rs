//! A posted form. Its fields can be had only by naming a guard, so a missing check does not compile.

use std::{ops::Deref, sync::Arc};

use axum::{
    extract::{FromRequest, Request},
    http::{Method, header},
};
use futures_util::TryStreamExt;

use super::{
    Upload, Visit,
    body::{self, Held, MAX_FORM_BYTES},
    upload::{Parts, PendingFile},
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, Versioned},
    db::{Db, Mode},
    error::{AppError, Result},
    input::{Field, Fields},
    ui::{DRAWN_FOR, open_question},
};

pub trait Guard {
    fn check(self, user: &EffectiveUser) -> Result<()>;
}

impl Guard for Permission {
    fn check(self, user: &EffectiveUser) -> Result<()> {
        user.require_permission(self).map(drop)
    }
}

impl<F: FnOnce(&EffectiveUser) -> Result<()>> Guard for F {
    fn check(self, user: &EffectiveUser) -> Result<()> {
        self(user)
    }
}

pub struct Post {
    form: Submitted,
    /// Kept until the guard has spoken: a missing permission is answered before the input is looked at.
    unreadable: Option<AppError>,
}

impl Post {
    pub(super) async fn receive(visit: Visit, request: Request) -> Self {
        let content_type = request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let boundary = content_type.and_then(|value| multer::parse_boundary(value).ok());
        let is_json = content_type.is_some_and(|value| value.starts_with("application/json"));
        let mut fields = Fields::default();
        let file = match boundary {
            Some(boundary) => Parts::new(request.into_body(), boundary).read_until_file(&mut fields).await,
            None => read_form(request, is_json, &mut fields).await.map(|()| None),
        };
        let (file, unreadable) = file.map_or_else(|error| (None, Some(error)), |file| (file, None));
        Self { form: Submitted { visit, fields, file }, unreadable }
    }

    pub(super) fn db(&self) -> &Db {
        &self.form.visit.db
    }

    /// For a JSON route that hands its post on to an action. It shows nothing to anyone, so it needs no guard.
    pub(crate) fn rewritten(mut self, rewrite: impl FnOnce(Fields) -> Fields) -> Self {
        self.form.fields = rewrite(self.form.fields);
        self
    }

    pub(crate) fn fields(&self) -> &Fields {
        &self.form.fields
    }

    /// The form, for a signed-in person who passes `guard`, unless it was drawn for someone else.
    pub fn require(self, guard: impl Guard) -> Result<Submitted> {
        let user = self.form.visit.user()?;
        if self.form.get(DRAWN_FOR).is_some_and(|drawn_for| drawn_for != user.permissions().form_token()) {
            return Err(AppError::conflict(format!(
                "This form was opened as someone else, or in another organization, so nothing was saved. \
                 You are now working as {}.",
                user.user.name
            )));
        }
        guard.check(&user)?;
        user.why_read_only().map_or(Ok(()), Err)?;
        self.unguarded()
    }

    /// The form, a transaction and the row, for a step that depends on the row's status. The version comes
    /// before the action's own rule, so a form that someone else's step has overtaken gets 409.
    pub async fn open<A: Action<Row: Versioned>>(
        self,
        permission: Permission,
    ) -> Result<(Submitted, Acting, Allowed<A>)> {
        let form = self.require(permission)?;
        let mut tx = form.begin().await?;
        let row = A::Row::see(&mut tx, form.id("id")?).await?.into_row();
        form.check_version(row.version())?;
        let row = Allowed::check(&tx.user, row)?;
        Ok((form, tx, row))
    }

    /// The form, for an action on one's own account.
    pub fn signed_in(self) -> Result<Submitted> {
        self.require(EffectiveUser::require_no_cut_token)
    }

    /// The form, for the few actions that must work for anyone: signing in and out, and leaving a view.
    pub fn unguarded(self) -> Result<Submitted> {
        self.unreadable.map_or(Ok(self.form), Err)
    }
}

/// For a JSON route, which then has the same guards and readers as a form.
impl<S: Sync> FromRequest<S> for Post {
    type Rejection = AppError;

    async fn from_request(request: Request, _: &S) -> Result<Self> {
        let visit = request.extensions().get::<Visit>().cloned().ok_or(AppError::Internal)?;
        Ok(Self::receive(visit, request).await)
    }
}

impl std::fmt::Debug for Post {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.form.fields.fmt(formatter)
    }
}

pub struct Submitted {
    pub visit: Visit,
    fields: Fields,
    file: Option<PendingFile>,
}

impl Submitted {
    pub fn user(&self) -> Result<Arc<EffectiveUser>> {
        self.visit.user()
    }

    /// A transaction as the effective user, for the action's guards and writes.
    pub fn begin(&self) -> impl Future<Output = Result<Acting>> + use<> {
        let db = self.visit.db().clone();
        let user = self.user();
        async move { Acting::begin(&db, user?, Mode::ReadWrite).await }
    }

    /// A page is asked about these doubts before anything is saved. A script goes through, so they come back
    /// for its answer's warnings.
    pub fn ask_about(&self, doubts: impl IntoIterator<Item = String>) -> Result<Vec<String>> {
        let doubts: Vec<String> = doubts.into_iter().collect();
        open_question(self, &doubts).filter(|_| self.visit.is_browser).map_or(Ok(doubts), Err)
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    /// Takes in the form's file. Call it before [`begin`](Self::begin), so that a slow upload holds no
    /// connection, and before reading fields that a script may have sent after the file.
    pub async fn receive_file(&mut self, field: Field, max_bytes: u64) -> Result<Upload> {
        let pending = self.file.take().ok_or_else(|| AppError::invalid(field.name, "Choose a file."))?;
        pending.receive(field, max_bytes, &mut self.fields).await
    }
}

impl Deref for Submitted {
    type Target = Fields;

    fn deref(&self) -> &Fields {
        &self.fields
    }
}

/// A form that is too large keeps the fields that came before the limit, so that they can be shown again.
async fn read_form(request: Request, is_json: bool, fields: &mut Fields) -> Result<()> {
    let mut bytes = Vec::new();
    // In a change, null empties a field. Elsewhere it is the same as leaving the field out.
    let null_is_empty = request.method() == Method::PATCH;
    // Many clients name JSON as the type of a DELETE's empty body.
    let is_json = is_json && request.method() != Method::DELETE;
    let arrived = body::pieces(request.into_body(), Held::default(), MAX_FORM_BYTES)
        .try_for_each(|piece| {
            bytes.extend_from_slice(&piece);
            std::future::ready(Ok(()))
        })
        .await;
    if !is_json {
        *fields = Fields::decode(&bytes);
    } else if arrived.is_ok() {
        *fields = Fields::from_json_object(&bytes, null_is_empty)?;
    }
    arrived
}
