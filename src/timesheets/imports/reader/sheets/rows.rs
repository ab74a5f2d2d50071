//! The pass over one sheet that gives its entries.

use std::ops::ControlFlow;

use super::super::date_above::DateAbove;
use super::super::header::RowKind;
use super::super::subtotals::Subtotals;
use super::super::{Column, Item, Problem, ReadError, entry};
use super::Sheet;
use crate::files::table::{Record, Table};

pub fn read(
    table: &mut dyn Table,
    sheet: &Sheet,
    person: Option<&str>,
    sink: &mut dyn FnMut(Item) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, ReadError> {
    let Sheet { header, survey, .. } = sheet;
    let mut flow = sheet.warnings.iter().cloned().map(Item::Warning).try_for_each(&mut *sink);
    let mut record = Record::default();
    let mut above = DateAbove::default();
    let mut subtotals = Subtotals::default();
    table.select_view(sheet.view)?;
    while flow.is_continue() && table.next_below(header.line, &mut record)? {
        let kind = match header.classify(&record) {
            RowKind::Idle { fingerprint } if survey.template_rows.contains(&fingerprint) => RowKind::Unused,
            RowKind::Idle { .. } => RowKind::Entry,
            kind => kind,
        };
        let is_undated = header.cell(&record, Column::Date).is_none() && survey.undated.count > 0;
        // It goes into the cell, so that a bad row still has its date when it is downloaded.
        if let Some(text) = above.pass(header, &record, kind).filter(|_| survey.undated.count > 0)
            && let Ok((date, _)) = entry::read_date(text, survey.conventions)
            && let Some(index) = header.index(Column::Date)
        {
            record.cells.resize(record.cells.len().max(index + 1), String::new());
            record.cells.splice(index..=index, [date.to_string()]);
        }
        flow = match kind {
            RowKind::Filler | RowKind::Unused => continue,
            RowKind::Total => sink(Item::Warning(Problem::on_line(
                record.line,
                "This row of totals or units was left out.",
            ))),
            RowKind::Entry | RowKind::Idle { .. } => {
                match entry::read(header, &record, survey.conventions, person) {
                    Ok((row, mut warnings)) => {
                        warnings.extend(subtotals.doubt(&row, is_undated));
                        let warnings = warnings.into_iter().map(Item::Warning);
                        std::iter::once(Item::Row(row)).chain(warnings).try_for_each(&mut *sink)
                    }
                    Err(problems) => sink(Item::Bad { problems, cells: std::mem::take(&mut record.cells) }),
                }
            }
        };
    }
    Ok(flow)
}
