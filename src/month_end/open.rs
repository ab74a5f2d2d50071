//! What is still to be done in a month, as links to the pages that do it.

use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    jobs::billing::{backlog, hours_url},
    list::{Dates, Month},
};

/// An address, its text and a note.
type Link = (String, String, String);

#[derive(Default)]
pub struct Steps {
    pub open: Vec<Link>,
    pub hand_on: Vec<Link>,
    /// Whether something would be left out of the month if it were locked now.
    pub unfinished: bool,
}

impl Steps {
    pub async fn load(tx: &mut Acting, month: Month) -> Result<Self> {
        let mut steps = Self::default();
        steps.add_decisions(tx, month).await?;
        steps.add_entries(tx, month).await?;
        steps.add_billing(tx, month).await?;
        steps.unfinished = !steps.open.is_empty();
        if tx.user.has_permission(Permission::LeaveManage) {
            let href = format!("/leave/payroll?month={}", month.key());
            steps.hand_on.push((
                href,
                "Download the file for payroll".to_owned(),
                "Hours and leave by person".to_owned(),
            ));
        }
        if tx.user.has_permission(Permission::InvoicesView) {
            let note = "Invoices, credit notes and payments dated in this month".to_owned();
            let href = format!("/invoices/books?{}", dates_query(month));
            steps.hand_on.push((href, "Download the file for the accountant".to_owned(), note));
        }
        Ok(steps)
    }

    fn add_open(&mut self, count: i64, [one, many]: [&str; 2], href: String) {
        if count > 0 {
            self.open.push((href, format::count(count, one, many), String::new()));
        }
    }

    async fn add_decisions(&mut self, tx: &mut Acting, month: Month) -> Result<()> {
        let (first, last) = (month.first, month.last());
        let missing = sqlx::query!(
            r#"select week as "week!", people as "people!" from weeks_missing($1, $2)"#,
            first,
            last
        );
        for row in missing.fetch_all(tx.conn()).await? {
            let people = if row.people < 10 {
                format::count(row.people, "person", "people")
            } else {
                "10 or more people".to_owned()
            };
            let text = format!("The week of {} is not submitted", format::day_and_month(row.week));
            self.open.push((format!("/timesheet/approvals?week={}", row.week), text, people));
        }
        let waiting = sqlx::query!(
            r#"select (select count(*) from timesheets_here
                       where status = 'pending' and last_day >= $1 and first_day <= $2
                         and (select granted_scope('time.approve')) >= distance) as "weeks!",
                      (select count(*) from attendance_corrections_here
                       where status = 'pending' and (started_at at time zone (select zone_here()))::date between $1 and $2
                         and (select effective_scope('attendance.approve')) >= distance) as "corrections!",
                      (select count(*) from leave_requests_here
                       where status = 'pending' and last_day >= $1 and first_day <= $2
                         and (select greatest(granted_scope('leave.approve'), granted_scope('leave.manage'))) >= distance)
                          as "leave!""#,
            first,
            last
        );
        let waiting = waiting.fetch_one(tx.conn()).await?;
        self.add_open(
            waiting.weeks,
            ["week waits for approval", "weeks wait for approval"],
            "/timesheet/approvals".to_owned(),
        );
        self.add_open(
            waiting.corrections,
            ["correction of attendance waits", "corrections of attendance wait"],
            "/attendance/corrections?status=pending".to_owned(),
        );
        self.add_open(
            waiting.leave,
            ["request for leave waits", "requests for leave wait"],
            "/leave/requests?status=pending".to_owned(),
        );
        Ok(())
    }

    async fn add_entries(&mut self, tx: &mut Acting, month: Month) -> Result<()> {
        let can = |permission| tx.user.has_permission(permission);
        let (edits, transfers) = (can(Permission::EntriesEdit), can(Permission::TransfersView));
        if !edits && !transfers {
            return Ok(());
        }
        let query = sqlx::query!(
            r#"with mine as (select id, project_id, billable, transfer_id, seconds from entries_here
                             where date between $1 and $2 and (select granted_scope('entries.view')) >= distance)
               select count(*) filter (where project_id is null and billable is not false) as "unlinked!",
                      coalesce(sum(seconds) filter (where transfer_id is null), 0) as "waiting!",
                      count(*) filter (where id in (select entry_id from entry_comments
                                                    where org_id = current_org_id() and not is_resolved)) as "commented!"
               from mine"#,
            month.first,
            month.last()
        );
        let entries = query.fetch_one(tx.conn()).await?;
        let dates = dates_query(month);
        self.add_open(
            entries.unlinked,
            ["billable entry has no project", "billable entries have no project"],
            format!("/entries?status=unlinked&{dates}"),
        );
        self.add_open(
            entries.commented,
            ["entry has an open comment", "entries have open comments"],
            format!("/entries?status=commented&{dates}"),
        );
        if transfers {
            let note = match entries.waiting {
                0 => "No approved hours are waiting".to_owned(),
                seconds => format!("{} hours are waiting", format::hours(seconds)),
            };
            self.hand_on.push((format!("/transfer?{dates}"), "Transfer the hours".to_owned(), note));
        }
        Ok(())
    }

    async fn add_billing(&mut self, tx: &mut Acting, month: Month) -> Result<()> {
        if !tx.user.has_permission(Permission::InvoicesView) {
            return Ok(());
        }
        let dates = Dates::month_of(month.first);
        let backlog = backlog(tx, dates, None).await?;
        self.add_open(
            backlog.blocked_entries,
            ["transferred entry has no rate", "transferred entries have no rate"],
            hours_url(dates),
        );
        let note = match backlog.ready.iter().map(|hours| hours.seconds).sum::<i64>() {
            0 => "No transferred hours are ready to bill".to_owned(),
            seconds => format!("{} hours are ready to bill", format::hours(seconds)),
        };
        self.hand_on.push((
            format!("/billing?{}", dates_query(month)),
            "Draft the invoices".to_owned(),
            note,
        ));
        let drafts = sqlx::query_scalar!(
            r#"select count(*) as "drafts!" from invoices
               where org_id = current_org_id() and status = 'draft' and work_from <= $2 and work_to >= $1"#,
            month.first,
            month.last()
        );
        let drafts = drafts.fetch_one(tx.conn()).await?;
        if drafts > 0 {
            let note =
                format::count(drafts, "draft is for work in this month", "drafts are for work in this month");
            self.hand_on.push(("/invoices?view=draft".to_owned(), "Issue the drafts".to_owned(), note));
        }
        Ok(())
    }
}

fn dates_query(month: Month) -> String {
    format!("from={}&to={}", month.first, month.last())
}
