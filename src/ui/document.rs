use leptos::prelude::*;

use super::{
    Here, Page, Redraw,
    redraw::UnclaimedRefusal,
    shell::{Brand, Shell},
};
use crate::{
    assets,
    islands::{
        ListBehaviour, PageBehaviour, UnsentText,
        permissions::{PermissionProvider, Permissions},
    },
};

#[component]
pub fn Document(
    page: Page,
    /// `None` when nobody is signed in.
    permissions: Option<Permissions>,
    /// The confirmation of the action that led here.
    notice: Option<String>,
    /// The list under "View as ▾".
    switcher: Option<Children>,
    /// The list under the organization's name.
    organizations: Option<Children>,
    #[prop(optional_no_strip)] timer: Option<Children>,
    /// The effective user, if they have a picture.
    picture_of: Option<uuid::Uuid>,
    waiting_notices: u8,
    /// What finds a fault in the log.
    request_id: Option<uuid::Uuid>,
    /// Its id, which is no secret.
    #[prop(optional_no_strip)]
    sign_in: Option<uuid::Uuid>,
) -> impl IntoView {
    let Page { title, body, failure, refreshes, answers_post, .. } = page;
    let follows_save = (notice.is_some() || answers_post) && use_context::<Redraw>().is_none();
    let notice = notice.filter(|notice| !notice.is_empty());
    let sign_in = sign_in.map(|id| id.to_string()).unwrap_or_default();
    let working_as = permissions.as_ref().map(Permissions::form_token).unwrap_or_default();
    let body_for = working_as.clone();
    let content = move || {
        // The body goes first, so that its forms can claim a refused post.
        let body = body();
        view! {
            <main id="content">
                {notice.map(|notice| view! { <p class="notice" role="status">{notice}</p> })}
                <UnclaimedRefusal already_shown=failure />
                {body}
                {request_id.map(|id| view! {
                    <p class="request-id">
                        "If you report this, quote request " <code>{id.to_string()}</code> "."
                    </p>
                })}
            </main>
        }
        .into_any()
    };
    let address = (answers_post || use_context::<Redraw>().is_some()).then(|| Here::get().url());
    let layout = match permissions {
        Some(permissions) => view! {
            <PermissionProvider permissions>
                <Shell switcher organizations timer picture_of waiting_notices>{content()}</Shell>
            </PermissionProvider>
        }
        .into_any(),
        None => view! { <div class="lobby"><header><Brand /></header> {content()}</div> }.into_any(),
    };
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                {refreshes.then(|| view! {
                    <meta http-equiv="refresh" content=format!("2; url={}", Here::get().url()) />
                })}
                <title>{format!("{title} · Vantage")}</title>
                <link rel="icon" href=assets::url("icon.svg") />
                <link rel="stylesheet" href=assets::url("main.css") />
                <link rel="modulepreload" href=assets::url("vantage.js") />
                <script type="module" src=assets::url("start.js")></script>
            </head>
            <body data-working-as=body_for>
                {layout}
                <PageBehaviour address />
                <ListBehaviour />
                <UnsentText sign_in working_as follows_save />
            </body>
        </html>
    }
    .into_any()
}
