use axum::http::StatusCode;
use leptos::prelude::*;

use crate::{
    access::Permission,
    error::AppError,
    input::{Field, Fields},
};

/// Where someone asks for a permission.
pub const ASK_PATH: &str = "/access-requests/new";

/// What a page's loader returns: its data is loaded, and its body is still to be drawn.
pub struct Page {
    pub title: String,
    pub status: StatusCode,
    pub location: Option<String>,
    /// Reloading it must not post again.
    pub answers_post: bool,
    pub(super) refreshes: bool,
    pub(super) body: Children,
    /// The failure that the body explains, if it is an error page.
    pub(super) failure: Option<AppError>,
}

impl Page {
    /// `body` runs inside the shell, where the permissions context is.
    pub fn new<V: IntoView + 'static>(
        title: impl Into<String>,
        body: impl FnOnce() -> V + Send + 'static,
    ) -> Self {
        let body = Box::new(|| body().into_any());
        Self {
            title: title.into(),
            status: StatusCode::OK,
            location: None,
            answers_post: false,
            refreshes: false,
            body,
            failure: None,
        }
    }

    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    /// With the status of `error`, if there is one.
    pub fn with_status_of(self, error: Option<AppError>) -> Self {
        Self { status: error.map_or(self.status, |error| error.status()), ..self }
    }

    /// For progress: it loads again every two seconds, with or without scripts.
    pub fn refreshing(self) -> Self {
        Self { refreshes: true, ..self }
    }

    pub fn redirect(location: impl Into<String>) -> Self {
        Self {
            status: StatusCode::SEE_OTHER,
            location: Some(location.into()),
            ..Self::new("Redirecting", || ())
        }
    }

    pub fn failure(error: AppError) -> Self {
        let title = match error {
            AppError::Forbidden(_) | AppError::SignedOut | AppError::WrongCredentials => "No access",
            AppError::NotFound => "Not found",
            AppError::Unavailable | AppError::Fault(_) | AppError::Busy | AppError::MaybeSaved => {
                "Back in a moment"
            }
            AppError::Internal => "Something went wrong",
            _ => "That didn't work",
        };
        let message = error.to_string();
        let ask =
            Permission::missing_in(&error).map(|missing| format!("{ASK_PATH}?permission={}", missing.key()));
        let page = Self::new(title, move || {
            view! {
                <div class="empty failure">
                    <h1>{title}</h1>
                    <p>{message}</p>
                    {ask.map(|href| view! { <p><a class="button primary" href=href>"Ask for access"</a></p> })}
                    <super::gates::SectionLink path="/">"Go to the dashboard"</super::gates::SectionLink>
                </div>
            }
        });
        Self { status: error.status(), failure: Some(error), ..page }
    }
}

/// The address of the page being drawn, as a context.
#[derive(Clone, Default)]
pub struct Here {
    pub path: String,
    pub query: Fields,
}

impl Here {
    pub fn get() -> Self {
        use_context().unwrap_or_default()
    }

    /// What the address holds for a filter's field.
    pub fn value(field: Field) -> String {
        Self::get().query.get(field.name).unwrap_or_default().to_owned()
    }

    pub fn url(&self) -> String {
        self.query.url(&self.path)
    }
}
