//! Jira's export of issues has a row for each issue, and a "Log Work" column for each of its worklogs. This
//! shows such a file with a row for each worklog, and any other file as it is.

use super::values::text::cut;
use crate::files::table::{Caveat, Record, Table, TableError, text::trim};

const HEADER: [&str; 6] =
    ["Issue key", "Project name", "Comment", "Started", "Author", "Time spent (seconds)"];
/// Jira's own limit for a summary, which is the longest of what each worklog repeats.
const FIELD_CHARACTERS: usize = 255;

pub fn unfold<'a>(table: Box<dyn Table + 'a>) -> Box<dyn Table + 'a> {
    Box::new(Unfolded { table, at_top: true, columns: None, issue: Record::default(), logs_left: Vec::new() })
}

struct Unfolded<'a> {
    table: Box<dyn Table + 'a>,
    at_top: bool,
    columns: Option<IssueColumns>,
    issue: Record,
    /// The places of the issue's worklogs that are still to come, the next one last.
    logs_left: Vec<usize>,
}

struct IssueColumns {
    key: usize,
    project: Option<usize>,
    summary: Option<usize>,
    logs: Vec<usize>,
}

impl IssueColumns {
    fn of(header: &Record) -> Option<Self> {
        let places = |name: &'static str| {
            let cells = header.cells.iter().enumerate();
            cells.filter(move |(_, cell)| trim(cell).eq_ignore_ascii_case(name)).map(|(index, _)| index)
        };
        let columns = Self {
            key: places("Issue key").chain(places("Work item key")).next()?,
            project: places("Project name").next(),
            summary: places("Summary").next(),
            logs: places("Log Work").collect(),
        };
        (!columns.logs.is_empty()).then_some(columns)
    }

    /// A worklog is written as comment;started;author;seconds.
    fn worklog(&self, issue: &Record, log: usize) -> Vec<String> {
        let cell =
            |index: Option<usize>| index.and_then(|index| issue.cells.get(index)).map_or("", |c| trim(c));
        let field = |index: Option<usize>| cut(cell(index), FIELD_CHARACTERS);
        let log = cell(Some(log));
        let [seconds, author, started, comment] = match *log.rsplitn(4, ';').collect::<Vec<_>>() {
            [seconds, author, started, comment] => [seconds, author, started, comment],
            [seconds, author, started] => [seconds, author, started, ""],
            // Where the date belongs, it is refused and shown.
            _ => [log, "", log, ""],
        };
        let comment = if comment.is_empty() { field(self.summary) } else { comment.to_owned() };
        let about = [field(Some(self.key)), field(self.project), comment];
        about.into_iter().chain([started, author, seconds].map(str::to_owned)).collect()
    }
}

impl Unfolded<'_> {
    fn start_over(&mut self) {
        self.at_top = true;
        self.columns = None;
        self.logs_left.clear();
    }
}

impl Table for Unfolded<'_> {
    fn select_view(&mut self, view: usize) -> Result<bool, TableError> {
        self.start_over();
        self.table.select_view(view)
    }

    fn rewind(&mut self) -> Result<(), TableError> {
        self.start_over();
        self.table.rewind()
    }

    fn next_record(&mut self, record: &mut Record) -> Result<bool, TableError> {
        let Some(columns) = &self.columns else {
            let found = self.table.next_record(record)?;
            if found && self.at_top && record.filled().next().is_some() {
                self.at_top = false;
                self.columns = IssueColumns::of(record);
                if self.columns.is_some() {
                    *record = Record {
                        line: record.line,
                        cells: HEADER.map(str::to_owned).into(),
                        ..Record::default()
                    };
                }
            }
            return Ok(found);
        };
        loop {
            if let Some(log) = self.logs_left.pop() {
                let cells = columns.worklog(&self.issue, log);
                *record =
                    Record { line: self.issue.line, cells, lossy: self.issue.lossy, ..Record::default() };
                return Ok(true);
            }
            if !self.table.next_record(&mut self.issue)? {
                return Ok(false);
            }
            let cells = &self.issue.cells;
            let logs = columns.logs.iter().map_while(|log| Some((*log, cells.get(*log)?)));
            self.logs_left.extend(logs.filter(|(_, cell)| !trim(cell).is_empty()).map(|(log, _)| log));
            self.logs_left.reverse();
        }
    }

    fn caveats(&self) -> Vec<Caveat> {
        self.table.caveats()
    }

    fn sheet(&self) -> Option<(&str, bool)> {
        self.table.sheet()
    }

    fn counts_from_1904(&self) -> bool {
        self.table.counts_from_1904()
    }

    fn keep_line_ends(&mut self) {
        self.table.keep_line_ends();
    }
}
