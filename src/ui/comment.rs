use leptos::prelude::*;

use super::Avatar;

/// One message of a thread. Its children stand below the text.
#[component]
pub fn Comment(
    author: String,
    at: String,
    body: String,
    #[prop(optional)] faded: bool,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <article class="comment" class:faded=faded>
            <Avatar name=author.clone() />
            <div>
                <p><strong><bdi>{author}</bdi></strong> " " <small>{at}</small></p>
                <p class="prose" dir="auto">{body}</p>
                {children.map(|children| view! { <div class="actions">{children()}</div> })}
            </div>
        </article>
    }
    .into_any()
}
