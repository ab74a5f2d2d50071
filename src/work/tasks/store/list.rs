use chrono::NaiveDate;
use uuid::Uuid;

use super::COLUMNS;
use crate::{
    access::{Acting, Allowed, EffectiveUser, Permission, Scope, See},
    db::{Paged, sql},
    error::Result,
    input::{Field, Fields, Options, Reader, parse},
    list::{Finder, ListQuery, Listing, Picked, Picker, Sort, VIEW},
    ui::COMMENTS_A_PAGE,
    work::{
        projects::guard::visible_projects,
        tasks::model::{ASSIGNEE, Details, PRIORITY, PROJECT, Priority, STATUS, Status, Task, TaskComment},
    },
};

pub const DONE_SINCE: Field = Field::new("done_since", "Done since");

const BY_DUE_DATE: Sort = Sort::by("due", "Due date", "coalesce(due_date, 'infinity')", "date");
pub const SORTS: &[Sort] = &[
    BY_DUE_DATE,
    Sort::by("priority", "Priority", "priority", "task_priority").descending(),
    Sort::by("title", "Title", "lower(title)", "text"),
    Sort::NEWEST,
];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    #[default]
    All,
    Mine,
    Team,
    Overdue,
    Deleted,
}

impl Options for View {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::All, "all", "All"),
        (Self::Mine, "mine", "Mine"),
        (Self::Team, "team", "My team"),
        (Self::Overdue, "overdue", "Overdue"),
        (Self::Deleted, "deleted", "Deleted"),
    ];
}

/// Which tasks a list, the board, an export or a script asks for.
#[derive(Clone)]
pub struct Filter {
    listing: Listing,
    pub view: View,
    /// `None` if the address names no status, and `Some(None)` for `any`.
    pub status: Option<Option<Status>>,
    priority: Option<Priority>,
    pub assignee: Option<Uuid>,
    pub project: Option<Uuid>,
    done_since: Option<NaiveDate>,
}

/// The people that the assignee filter offers. A list may also hold others' tasks, through their project.
pub fn listed_people() -> Picker {
    Picker::new(ASSIGNEE, "select * from people_in_reach('tasks.view')").named("tasks.view")
}

/// The projects that the person may see, and those that their own and their reports' tasks name.
pub fn listed_projects(user: &EffectiveUser) -> Picker {
    let source = "
        select project_id as id, project_name(project_id) as name
        from (select distinct project_id from live_tasks
              where assignee_id = any ((select my_report_ids() || current_user_id())::uuid[])
                and (select granted_scope('tasks.view')) >= distance and project_id is not null) named
        union
        select id, name from projects_here where";
    Picker::within(PROJECT, source, visible_projects(user)).named("projects of tasks")
}

impl Filter {
    /// The pickers' fields are looked up first, since they may hold names.
    pub async fn reader(tx: &mut Acting, query: &Fields) -> Result<impl FnOnce(&mut Reader) -> Self + use<>> {
        let assignee: Picked = listed_people().resolve(tx, query, None).await?;
        let project: Picked = listed_projects(&tx.user).resolve(tx, query, None).await?;
        Ok(move |f: &mut Reader| Self {
            listing: Listing::read(f, SORTS),
            view: f.optional(VIEW, View::parse).unwrap_or_default(),
            status: f
                .optional(STATUS, |key| if key == "any" { Ok(None) } else { Status::parse(key).map(Some) }),
            priority: f.optional(PRIORITY, Priority::parse),
            assignee: assignee.optional(f),
            project: project.optional(f),
            done_since: f.optional(DONE_SINCE, parse::date),
        })
    }

    /// With no status named, it finds what is open, or all that is deleted.
    pub fn query(&self, user: &EffectiveUser) -> ListQuery {
        let is_deleted = self.view == View::Deleted;
        let reach = user.granted_scope(Permission::TasksView).min(user.granted_scope(if is_deleted {
            Permission::TasksDelete
        } else {
            Permission::TasksView
        }));
        ListQuery::new(COLUMNS, "tasks_here", within(reach), &self.listing)
            .narrow(reach < Some(Scope::All) || self.view == View::Mine)
            .and(if is_deleted { "deleted_at is not null" } else { "deleted_at is null" })
            .and(match self.view {
                View::Mine => within(Some(Scope::Own)),
                View::Team => "distance = 'team'",
                _ => "true",
            })
            .and_some("due_date < ? and status <> 'done'", (self.view == View::Overdue).then(|| user.today()))
            .and(match self.status {
                None if is_deleted || self.done_since.is_some() => "true",
                Some(None | Some(Status::Done)) => "true",
                // Spelled out, so that the indexes of open tasks apply.
                _ => "status <> 'done'",
            })
            .and_some("status = ?", self.status.flatten())
            .and_some("priority = ?", self.priority)
            .and_some("assignee_id = ?", self.assignee)
            .and_some("project_id = ?", self.project)
            .and_some("done_at >= (select ?::date::timestamp at time zone zone_here())", self.done_since)
            .searching("title, description, script_title(script_id)")
    }
}

/// The condition that limits a query on `tasks_here` to a scope.
fn within(scope: Option<Scope>) -> &'static str {
    match scope {
        Some(Scope::All) => "true",
        Some(Scope::Team) => {
            "(assignee_id = any ((select my_report_ids() || current_user_id())::uuid[])
              or project_id = any ((select my_team_project_ids())::uuid[]))"
        }
        Some(Scope::Own) => "assignee_id = (select current_user_id())",
        None => "false",
    }
}

/// Soonest first.
pub fn open_tasks(user: &EffectiveUser) -> ListQuery {
    ListQuery::new(
        COLUMNS,
        "tasks_here",
        within(user.granted_scope(Permission::TasksView)),
        &Listing::sorted(BY_DUE_DATE),
    )
    .narrow(true)
    .and("status <> 'done' and deleted_at is null")
}

/// How many visible tasks were done in the seven days from each of these.
pub async fn done_by_week(tx: &mut Acting, first_days: &[NaiveDate]) -> Result<Vec<i64>> {
    let query = sql([
        "select (select count(*) from tasks_here
                 where done_at >= (select first_day::timestamp at time zone zone)
                   and done_at < (select (first_day + 7)::timestamp at time zone zone)
                   and deleted_at is null and",
        within(tx.user.granted_scope(Permission::TasksView)),
        ") from unnest($1::date[]) first_day, zone_here() zone",
    ]);
    Ok(sqlx::query_scalar(query).bind(first_days).fetch_all(tx.conn()).await?)
}

/// Whether the person can see a task with this title, project, assignee and due date.
pub async fn has_twin(tx: &mut Acting, details: &Details, assignee: Uuid) -> Result<bool> {
    let query = sql([
        "select exists (select from tasks_here
                        where assignee_id = $1 and lower(title) = lower($2) and deleted_at is null
                          and (project_id, due_date) is not distinct from ($3::uuid, $4::date) and",
        within(tx.user.granted_scope(Permission::TasksView)),
        ")",
    ]);
    let query = sqlx::query_scalar(query).bind(assignee).bind(&details.title);
    Ok(query.bind(details.project_id).bind(details.due_date).fetch_one(tx.conn()).await?)
}

/// Newest first.
pub async fn comments(
    tx: &mut Acting,
    task: &Allowed<See<Task>>,
    before: Option<Uuid>,
) -> Result<Paged<TaskComment>> {
    let query = sqlx::query_as!(
        TaskComment,
        r#"select id, body, coalesce(display_name(author_id), '') as "author!", created_at
           from task_comments
           where (org_id, task_id) = (current_org_id(), $1) and ($2::uuid is null or id < $2)
           order by id desc
           limit $3"#,
        task.id,
        before,
        i64::from(COMMENTS_A_PAGE + 1),
    );
    Ok(Paged::new(query.fetch_all(tx.conn()).await?, COMMENTS_A_PAGE, |comment| comment.id.to_string()))
}

/// Who made it, and who last changed it.
pub async fn stamps(tx: &mut Acting, task: &Allowed<See<Task>>) -> Result<crate::ui::Stamps> {
    let query = "select display_name(created_by) as created_by, created_at,
                        display_name(updated_by) as updated_by, updated_at
                 from tasks_here where id = $1";
    Ok(sqlx::query_as(query).bind(task.id).fetch_one(tx.conn()).await?)
}

/// What is open or was done within a month. The list's own search goes further back.
pub const FINDER: Finder = Finder {
    path: "/tasks",
    widened: Some((STATUS.name, "any")),
    query: |user, listing| {
        let columns =
            "id, title, concat_ws(' · ', case when status = 'done' then 'Done' end, script_title(script_id),
                                            display_name(assignee_id), project_name(project_id)) as note";
        ListQuery::new(columns, "tasks_here", within(user.granted_scope(Permission::TasksView)), listing)
            .narrow(true)
            .and(
                "status <> 'done' and deleted_at is null
                 or done_at > now() - interval '30 days' and deleted_at is null",
            )
            .searching("title")
            .named_by("title")
    },
};
