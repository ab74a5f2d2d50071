//! The permissions by name. Who holds them is in the database alone; a test keeps the two lists equal.

use serde::{Deserialize, Serialize};

/// How far a grant reaches. As a row's *distance*, it is the narrowest scope that reaches that row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "scope", rename_all = "lowercase")]
pub enum Scope {
    Own,
    Team,
    All,
}

impl Scope {
    pub fn parse(typed: &str) -> Result<Self, String> {
        [Self::Own, Self::Team, Self::All]
            .into_iter()
            .find(|scope| scope.key() == typed)
            .ok_or_else(|| "Choose own, team or all.".to_owned())
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Team => "team",
            Self::All => "all",
        }
    }
}

macro_rules! permissions {
    ($($variant:ident = $key:literal, $allows:literal;)*) => {
        /// The default is only the placeholder of a field that failed to read.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Permission {
            #[default]
            $($variant,)*
        }

        impl Permission {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$variant => $key,)*
                }
            }

            /// Completes "permission to …".
            pub fn allows(self) -> &'static str {
                match self {
                    $(Self::$variant => $allows,)*
                }
            }
        }
    };
}

permissions! {
    EntriesView = "entries.view", "see time entries";
    EntriesComment = "entries.comment", "comment on time entries";
    EntriesEdit = "entries.edit", "add, edit and delete time entries";
    EntriesEditTransferred = "entries.edit_transferred", "change transferred entries";
    ImportsManage = "imports.manage", "import time exports";
    TeamsManage = "teams.manage", "manage teams";
    TransfersView = "transfers.view", "see transfers to billing";
    TransfersMark = "transfers.mark", "mark hours as transferred";
    TransfersUndo = "transfers.undo", "undo transfers";
    PeopleView = "people.view", "see people";
    PeopleManage = "people.manage", "manage people and their access";
    AccessView = "access.view", "see who holds what";
    AccessManage = "access.manage", "edit roles and sign-on rules";
    AuditView = "audit.view", "read the audit log";
    OrganizationManage = "organization.manage", "change the organization's settings";
    ProjectsView = "projects.view", "see projects";
    ProjectsCreate = "projects.create", "create projects";
    ProjectsEdit = "projects.edit", "edit projects";
    ProjectsAssign = "projects.assign", "put people on projects";
    ProjectsAdminister = "projects.administer", "administer every project";
    TasksView = "tasks.view", "see tasks";
    TasksCreate = "tasks.create", "create tasks";
    TasksAssign = "tasks.assign", "assign tasks";
    TasksEdit = "tasks.edit", "edit tasks";
    TasksDelete = "tasks.delete", "delete tasks";
    CallsView = "calls.view", "see calls";
    CallsCreate = "calls.create", "schedule calls";
    CallsEdit = "calls.edit", "edit calls";
    CallsDelete = "calls.delete", "delete calls";
    AttendanceView = "attendance.view", "see attendance";
    AttendanceRecord = "attendance.record", "check in and out";
    AttendanceApprove = "attendance.approve", "approve attendance corrections";
    AttendanceEdit = "attendance.edit", "edit attendance directly";
    CustomersView = "customers.view", "see customers";
    CustomersManage = "customers.manage", "manage customers";
    ProformasView = "proformas.view", "see proforma job orders";
    ProformasCreate = "proformas.create", "draft proforma job orders";
    ProformasApprove = "proformas.approve", "approve proforma job orders";
    JobsView = "jobs.view", "see job orders";
    CostsFill = "costs.fill", "fill in actual costs";
    RevenueView = "revenue.view", "see revenue";
    ProfitView = "profit.view", "see profit and margin";
    InvoicesView = "invoices.view", "see invoices";
    InvoicesManage = "invoices.manage", "manage invoices";
    ScriptsView = "scripts.view", "see scripts";
    ScriptsUpload = "scripts.upload", "upload scripts";
    ScriptsAssign = "scripts.assign", "assign scripts";
    ScriptsAnalyze = "scripts.analyze", "analyze scripts";
    ScriptsApprove = "scripts.approve", "approve scripts";
    ScriptsReject = "scripts.reject", "reject scripts";
    ScriptsSetStatus = "scripts.set_status", "set a script's status";
    FindingsView = "findings.view", "see findings";
    FindingsOverride = "findings.override", "override findings";
    GlossaryManage = "glossary.manage", "manage the glossary";
    ReportsView = "reports.view", "see review reports";
    ReportsGenerate = "reports.generate", "generate review reports";
}

impl Permission {
    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|permission| permission.key() == key)
    }

    pub fn parse(typed: &str) -> Result<Self, String> {
        Self::from_key(typed).ok_or_else(|| "Choose a permission from the list.".to_owned())
    }

    /// What it allows, to stand by itself.
    pub fn title(self) -> String {
        let mut letters = self.allows().chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }

    /// The heading that it stands under.
    pub fn area(self) -> &'static str {
        match self.key().split('.').next().unwrap_or_default() {
            "entries" | "imports" | "teams" | "transfers" => "Time",
            "people" | "access" | "audit" | "organization" => "People and access",
            "projects" => "Projects",
            "tasks" => "Tasks",
            "calls" => "Calls",
            "attendance" => "Attendance",
            "scripts" | "findings" | "glossary" | "reports" => "Script review",
            _ => "Jobs and invoices",
        }
    }
}

impl AsRef<str> for Permission {
    fn as_ref(&self) -> &str {
        self.key()
    }
}
