use std::collections::btree_map::Entry;

use super::Script;
use crate::model::{
    rules::holdings::{Id, Organization, Seat},
    step::date_of,
};

impl Script<'_> {
    pub(super) fn time(&mut self, size: usize) {
        let teams: Vec<Id> = (0..2 * size).map(|_| self.row("teams", "name=Team #&owner_id=?")).collect();
        let transfer = "first_date=2026-01-01&last_date=2026-01-31&entry_count=1&seconds=1&transferred_by=?";
        let transfers: Vec<Id> = (0..size).map(|_| self.row("transfers", transfer)).collect();
        for team in teams.iter().chain(&teams) {
            let (linked, uploader) = (self.dice.maybe(80, &self.people), self.anyone());
            let line = self.row("team_members", &format!("team_id={team}&name=Line #&user_id={linked}"));
            self.row("person_matches", &format!("team_id={team}&person_key=person #&member_id={line}"));
            // Hours stay with the team they were worked in.
            let team = if self.dice.percent(20) { self.dice.pick(&teams) } else { team };
            let batch =
                format!("team_id={team}&file_name=f&format=f&row_count=1&seconds=1&imported_by={uploader}");
            for import in [self.row("imports", &batch), Id::new()] {
                let transfer = self.dice.maybe(30, &transfers);
                let ties =
                    format!("team_id={team}&member_id={line}&import_id={import}&transfer_id={transfer}");
                let entry =
                    self.row("entries", &format!("{ties}&created_by={uploader}&date=2026-01-05&seconds=60"));
                let billed = format!(
                    "team_id={team}&member_id={line}&import_id={import}&transfer_id={}",
                    transfers[0]
                );
                let copy = format!(
                    "entry_id={entry}&created_by={uploader}&date=2026-01-05&seconds=60&person=P&team=T"
                );
                self.part("transfer_entries", &format!("{billed}&{copy}"));
                if self.dice.percent(60) {
                    self.row("entry_comments", &format!("entry_id={entry}&body=B&author_id=?"));
                }
            }
        }
        for team in &teams {
            let upload = self.row("uploads", &format!("team_id={team}&file_name=f&uploaded_by=?"));
            let of = format!("upload_id={upload}&number=1");
            self.part("upload_readings", &format!("upload_id={upload}&reading={{}}"));
            self.part("upload_parts", &format!("{of}&bytes=b"));
            self.part("upload_problems", &format!("{of}&line=1&messages=M"));
            let keys = format!("content_key={upload}&source_key={upload}");
            self.part("upload_rows", &format!("{of}&{keys}&line=1&person=1&date=2026-01-05&seconds=1"));
        }
    }

    pub(super) fn projects(&mut self, org: &mut Organization, size: usize) -> Vec<Id> {
        let project = |place: usize| {
            let project = self.row(
                "projects",
                &format!("name=Project #&owner_id=?&created_by=?&is_open_to_all={}", place.is_multiple_of(5)),
            );
            self.part("project_names", &format!("id={project}&name=Project"));
            let extra = *self.dice.pick(&[Seat::Viewer, Seat::Editor, Seat::Admin]);
            for seat in [Seat::Admin, Seat::Editor, Seat::Viewer, extra] {
                let person = self.anyone();
                if let Entry::Vacant(free) = org.seats.entry((project.clone(), person.clone())) {
                    free.insert(seat);
                    self.part(
                        "project_members",
                        &format!("project_id={project}&user_id={person}&role={}", seat.word()),
                    );
                }
            }
            let document = self.row("documents", &format!("project_id={project}&name=D&created_by=?"));
            let version = format!("document_id={document}&number=1&file_name=D&size=1&uploaded_by=?");
            let version = self.row("document_versions", &version);
            self.part("document_parts", &format!("version_id={version}&number=0&bytes=b"));
            project
        };
        (0..3 * size).map(project).collect()
    }

    pub(super) fn tasks_calls_and_attendance(&mut self, projects: &[Id], size: usize) {
        for turn in 0..6 * size {
            let deleted = if turn % 3 == 2 { "deleted_at=2026-01-05&deleted_by=?" } else { "" };
            let project = self.dice.maybe(60, projects);
            let task = self
                .row("tasks", &format!("title=T&assignee_id=?&created_by=?&project_id={project}&{deleted}"));
            self.row("task_comments", &format!("task_id={task}&body=B&author_id=?"));
            self.row(
                "calls",
                &format!("contact=C&phone=123&scheduled_at=2089-01-01&assignee_id=?&created_by=?&{deleted}"),
            );
        }
        for (place, person) in self.people.clone().into_iter().enumerate() {
            let during =
                |day| format!("user_id={person}&started_at={0} 09:00Z&ended_at={0} 10:00Z", date_of(day));
            self.row("attendance", &during(-5));
            self.row("attendance_corrections", &format!("{}&reason=R", during(-6)));
            if place % 2 == 0 {
                self.row("attendance", &format!("user_id={person}&started_at=now&checked_in_at=now"));
                self.sql +=
                    "update attendance set started_at = now() - interval '1 hour' where started_at = now();";
            }
        }
    }
}
