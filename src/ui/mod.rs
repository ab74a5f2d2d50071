//! The components that every page is made of. They render on the server only.

mod access_header;
mod chart;
mod comment;
mod dashboard;
mod dialog;
mod document;
mod form;
mod gates;
mod icon;
mod inputs;
mod keys;
mod layout;
mod nav;
mod page;
mod proof;
mod question;
mod redraw;
mod search;
mod shell;
mod stamps;
mod table;

pub use access_header::AccessHeader;
pub use chart::{Bar, BarChart, RankChart};
pub use comment::{COMMENTS_A_PAGE, Comment, EARLIER_COMMENTS, Thread};
pub use dashboard::{Figure, Queue, ShortList};
pub use dialog::{Confirm, Dialog, DialogButtons, Disclosure, RemoveCell};
pub use document::Document;
pub use form::{
    ActionButton, FilterForm, Form, Hidden, Merged, ShownValue, StepButton, Version, conflicting_post,
    form_refusal, refused_post, shown_values,
};
pub use gates::{HideForRole, OversightLinks, PermissionGate, ShowForRole, WhatRolesHold, WhoCanSee};
pub use icon::Icon;
pub use inputs::{Checkbox, CheckboxGroup, Choice, CountrySelect, FileInput, Input, Select, TextArea};
pub use layout::{
    Avatar, Badge, Card, Empty, Fact, LinkFact, LinkList, MOST_COUNTED, PageHeader, PeriodSteps, Stat, Tone,
};
pub use nav::NavState;
pub use page::{ASK_PATH, Here, Page};
pub use proof::{CODE, CODE_HINT, CURRENT_PASSWORD, PASSKEY, PROVE_PATH, PasskeyButton, THEN, proof_page};
pub use question::{ANYWAY, open_question, question};
pub use redraw::{DRAWN_FOR, ORIGIN_PAGE, Redraw};
pub use search::{QUICK_SEARCH, SEARCH_PATH, SEARCH_RESULTS};
pub use shell::{END_VIEWS_PATH, HELP_PATH, ViewedBy};
pub use stamps::Stamps;
pub use table::{DownloadLinks, FORMAT, Pager, Table, Tabs};
