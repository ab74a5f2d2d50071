use super::Script;
use crate::model::rules::holdings::Id;

impl Script<'_> {
    /// Logs lie in 2001 and leave in 2090, far from the days that steps choose.
    pub(super) fn own_time_and_leave(&mut self, projects: &[Id]) {
        let kind = self.row("leave_kinds", "name=Kind #");
        self.row("leave_kinds", "name=Kind #");
        self.row("holidays", "name=H&date=2002-01-01");
        self.row("holidays", "name=H&date=2002-01-02");
        for (place, person) in self.people.clone().into_iter().enumerate() {
            let of = format!("user_id={person}");
            for (status, first, last) in [("pending", "01", "07"), ("approved", "08", "14")] {
                let is_unreviewed = status == "approved" && place % 3 == 0;
                let state = format!("status={status}&is_unreviewed={is_unreviewed}");
                let days = |year| format!("first_day={year}-01-{first}&last_day={year}-01-{last}");
                let week = self.row("timesheets", &format!("{of}&{}&seconds=0&{state}", days(2001)));
                self.row("time_logs", &format!("{of}&date=2001-01-{first}&seconds=60&timesheet_id={week}"));
                self.row("leave_requests", &format!("{of}&kind_id={kind}&{}&{state}", days(2090)));
            }
            for (permission, scope) in
                [("audit.view", "all"), ("calls.view", "team"), ("glossary.manage", "all")]
            {
                self.row(
                    "access_requests",
                    &format!("{of}&permission={permission}&scope={scope}&hours=144&reason=R"),
                );
            }
            let project = self.dice.maybe(50, projects);
            self.row("time_logs", &format!("{of}&date=2001-02-01&seconds=60&project_id={project}"));
            self.row("week_reminders", &format!("{of}&first_day=2001-01-29"));
            self.part("project_links", &format!("{of}&client=C&project=P"));
            if place % 2 == 0 {
                self.row("working_hours", &format!("{of}&start_date=2001-01-01&seconds={{1,1,1,1,1,1,1}}"));
                self.row("leave_allowances", &format!("{of}&kind_id={kind}&year=2001&days=1"));
            }
        }
    }
}
