use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::{due_date, priority_mark, status_badge};
use crate::{
    access::{Action, See},
    db::Paged,
    error::Result,
    feature::related_cards,
    format,
    http::Visit,
    input::Options,
    list::{Offer, Pick},
    ui::{
        ActionButton, Card, Choice, Comment, Confirm, Dialog, DialogButtons, EARLIER_COMMENTS, Fact, Form,
        Hidden, LinkFact, OversightLinks, Page, PageHeader, TextArea, Thread, Version,
    },
    work::{
        projects::{guard::project_choice, model::project_url},
        tasks::{
            actions::{AssignTask, CommentOnTask, DeleteTask, MoveTask, RestoreTask},
            model::{Assign, BODY, Delete, Edit, STATUS, Status, Task, TaskComment},
            store::{self, guard_task},
        },
    },
    zone::Zone,
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let seen = guard_task::<See<Task>>(&mut tx, visit.id()?).await?;
    let comments = store::comments(&mut tx, &seen, visit.after_in(EARLIER_COMMENTS)?).await?;
    let stamps = store::stamps(&mut tx, &seen).await?;
    let related = related_cards(&mut tx, "tasks", seen.id).await?;
    let task = seen.into_row();
    let people =
        if Assign::allows(&user, &task) { Some(store::assignees(false).offer(&mut tx).await?) } else { None };
    let project_page =
        project_choice(&mut tx, task.details.project_id).await?.and(task.details.project_id).map(project_url);
    let can_edit = Edit::allows(&user, &task);
    let can_delete = Delete::allows(&user, &task);
    let zone = user.time_zone();
    let today = user.today();
    Ok(Page::new(task.name(), move || {
        let id = task.id;
        let version = task.version;
        let is_deleted = task.is_deleted;
        let status = task.details.status;
        let due = due_date(&task, today);
        let related = related.into_iter().map(|card| card()).collect_view();
        let assignee = Choice::new(task.assignee_id, &task.assignee);
        view! {
            <PageHeader title=task.name() parent=("/tasks".to_owned(), "Tasks")>
                {(!is_deleted).then(|| view! { <OversightLinks row=id /> })}
                {people
                    .filter(|people| people.has_other_than(&assignee))
                    .map(|people| view! { <Reassign id version people assignee /> })}
                {can_edit.then(|| view! { <a class="button" href=format!("/tasks/{id}/edit")>"Edit"</a> })}
                {can_delete.then(|| view! { <DeleteOrRestore id version is_deleted /> })}
                {can_edit.then(|| view! { <NextStep id version status /> })}
            </PageHeader>
            {is_deleted.then(|| view! {
                <p class="callout">"This task is deleted. Only those who may restore it can see it."</p>
            })}
            <div class="columns wide-first">
                <Card title="Task" aside=move || status_badge(status)>
                    {task.details.description.map(|text| view! { <p class="prose" dir="auto">{text}</p> })}
                    <dl class="facts">
                        <Fact label="Assignee" value=task.assignee + &task.assignee_tag />
                        <LinkFact label="Project" value=task.project href=project_page />
                        <LinkFact
                            label="Script"
                            value=task.script
                            href=task.script_id.map(|id| format!("/scripts/{id}"))
                        />
                        <dt>"Priority"</dt> <dd>{priority_mark(task.details.priority)}</dd>
                        {due.map(|due| view! { <dt>"Due"</dt> <dd>{due}</dd> })}
                    </dl>
                    {stamps.footnote(zone)}
                </Card>
                <div class="stacked">{related} <Comments id comments can_edit zone /></div>
            </div>
        }
    }))
}

#[component]
fn NextStep(id: Uuid, version: i32, status: Status) -> impl IntoView {
    let (next, label) =
        if status == Status::Done { (Status::Todo, "Reopen") } else { (Status::Done, "Mark as done") };
    view! {
        <Form id="next-step" action=MoveTask::PATH class="inline">
            <Version id version />
            <Hidden name=STATUS.name value=next.key() />
            <button class:primary={next == Status::Done}>{label}</button>
        </Form>
    }
}

#[component]
fn Reassign(id: Uuid, version: i32, people: Offer, assignee: Choice) -> impl IntoView {
    view! {
        <Dialog id="assign" button="Reassign" title="Assign this task">
            <Form id="assign" action=AssignTask::PATH>
                <Version id version />
                <Pick offer=people current=Some(assignee) />
                <DialogButtons submit="Assign" />
            </Form>
        </Dialog>
    }
}

#[component]
fn DeleteOrRestore(id: Uuid, version: i32, is_deleted: bool) -> impl IntoView {
    if is_deleted {
        return view! { <ActionButton action=RestoreTask::PATH row=id label="Restore" /> }.into_any();
    }
    view! {
        <Confirm
            id="delete"
            action=DeleteTask::PATH
            button="Delete"
            question="Delete this task?"
            answer="Delete task"
        >
            <Version id version />
            <p>"It leaves every list, with its comments. You can restore it from “Deleted”."</p>
        </Confirm>
    }
    .into_any()
}

#[component]
fn Comments(id: Uuid, comments: Paged<TaskComment>, can_edit: bool, zone: Zone) -> impl IntoView {
    let comment = move |comment: TaskComment| {
        let at = format::moment(comment.created_at, zone);
        view! { <Comment author=comment.author at body=comment.body /> }.into_any()
    };
    let thread: Vec<AnyView> = comments.items.into_iter().map(comment).collect();
    view! {
        <Card title="Comments">
            <Thread comments=thread earlier=comments.next />
            {can_edit.then(|| view! {
                <Form id="comment" action=CommentOnTask::PATH>
                    <Hidden name="id" value=id />
                    <TextArea field=BODY />
                    <div class="actions"><button>"Add comment"</button></div>
                </Form>
            })}
        </Card>
    }
}
