use chrono_tz::Tz;
use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{
    actions::{AddComment, ReopenComment, ResolveComment},
    model::{BODY, EntryComment},
};
use crate::{
    format,
    ui::{ActionButton, Avatar, Card, Form, Hidden, TextArea},
};

#[component]
pub fn Comments(entry_id: Uuid, comments: Vec<EntryComment>, can_comment: bool, zone: Tz) -> impl IntoView {
    let is_empty = comments.is_empty();
    let thread = comments.into_iter().map(move |comment| {
        let (action, label) = if comment.is_resolved { (ReopenComment::PATH, "Reopen") } else { (ResolveComment::PATH, "Resolve") };
        let resolution = comment.is_resolved.then(|| comment.resolver.map_or("Resolved".to_owned(), |name| format!("Resolved by {name}")));
        view! {
            <article class="comment" class:faded=comment.is_resolved>
                <Avatar name=comment.author.clone() />
                <div>
                    <p><strong><bdi>{comment.author}</bdi></strong> " " <small>{format::moment(comment.created_at, zone)}</small></p>
                    <p class="prose" dir="auto">{comment.body}</p>
                    <div class="actions">
                        {resolution.map(|text| view! { <span class="badge good">{text}</span> })}
                        {can_comment.then(|| view! { <ActionButton action row=comment.id label /> })}
                    </div>
                </div>
            </article>
        }
    });
    view! {
        <Card title="Comments">
            {is_empty.then(|| view! { <p class="muted">"No comments yet."</p> })}
            {thread.collect_view()}
            {can_comment.then(|| view! {
                <Form id="comment" action=AddComment::PATH>
                    <Hidden name="entry_id" value=entry_id />
                    <TextArea field=BODY />
                    <div class="actions"><button>"Add comment"</button></div>
                </Form>
            })}
        </Card>
    }
}
