//! Which sheets are read, and with which columns.

use std::cmp::Reverse;

use super::super::header::{Header, mentions_a_total};
use super::super::locate::{Found, Located, left_out};
use super::super::survey::Surveyor;
use super::super::values::text::key;
use super::super::{Column, Problem, ReadError, ReadOptions, column, guess, plan};
use super::{Chosen, Sheet};
use crate::files::table::{Caveat, Table};

/// As keys.
const SUMMARY_WORDS: &[&str] =
    &["summary", "overview", "pivot", "ubersicht", "zusammenfassung", "resumen", "resumo", "recap", "ملخص"];

pub fn is_named_like_a_summary(sheet: &str) -> bool {
    mentions_a_total(sheet) || sheet.split_whitespace().any(|word| SUMMARY_WORDS.contains(&&*key(word)))
}

pub fn choose(
    table: &mut dyn Table,
    located: Located,
    options: &ReadOptions,
    has_person: bool,
) -> Result<Chosen, ReadError> {
    let Located { mut main, others, mut notes, .. } = located;
    let has_several = !others.is_empty() || !notes.is_empty();
    plan::apply(&mut main.header, options, has_person)?;
    let header = main.header.clone();
    let mut fitting = vec![main];
    for mut other in others {
        match fit(&mut other, &header, options, has_person) {
            Ok(()) => fitting.push(other),
            Err(reason) => notes.push(left_out(other.name(), &reason)),
        }
    }
    // Details come before what may only sum them up.
    fitting.sort_by_key(|found| {
        (is_named_like_a_summary(found.name()), Reverse(found.header.details()), found.view)
    });

    let mut surveyor = Surveyor::default();
    let mut sheets = Vec::new();
    let mut refusal = None;
    for found in fitting {
        table.select_view(found.view)?;
        if found.header.guards_text() {
            table.keep_line_ends();
        }
        match surveyor.survey(table, &found.header) {
            Ok(survey) => {
                let Found { view, sheet, header, mut warnings, .. } = found;
                let caveats = table.caveats().into_iter();
                warnings.extend(caveats.map(|Caveat { line, message }| Problem::on_line(line, message)));
                sheets.push(Sheet { view, name: sheet.filter(|_| has_several), header, survey, warnings });
            }
            Err(ReadError::NoRows) => notes.push(left_out(found.name(), "It has no entries.")),
            Err(error @ ReadError::SecondTable { .. }) => {
                notes.push(left_out(found.name(), &error.to_string()));
                refusal.get_or_insert(error);
            }
            Err(error) => return Err(error),
        }
    }
    if sheets.is_empty() {
        return Err(refusal.unwrap_or(ReadError::NoRows));
    }

    let (date_order, mut doubtful_year) = surveyor.date_order(options.date_order)?;
    for (place, sheet) in sheets.iter_mut().enumerate() {
        sheet.survey.conventions.date_order = date_order;
        if options.mapping.is_none() && (place == 0 || sheet.header.keys != header.keys) {
            sheet.warnings.extend(plan::guessed_columns(&sheet.header));
        }
        sheet.warnings.extend(plan::assumptions(&sheet.header, &sheet.survey, doubtful_year.take()));
    }
    notes.splice(..0, several_sheets(&sheets));
    Ok(Chosen { header, sheets, notes })
}

/// Gives the sheet the columns that were chosen, by their names. An error says why it is left out.
fn fit(found: &mut Found, main: &Header, options: &ReadOptions, has_person: bool) -> Result<(), String> {
    let is_summary = is_named_like_a_summary(found.name());
    let header = &mut found.header;
    if header.keys == main.keys {
        header.mapping.clone_from(&main.mapping);
        return Ok(());
    }
    if options.mapping.is_some() {
        let chosen = |key: &String| main.place_of(key).and_then(|place| main.mapping.get(place).copied());
        let own = std::mem::replace(&mut header.mapping, vec![None; header.keys.len()]);
        let by_name = header.keys.iter().map(|key| chosen(key).flatten()).enumerate();
        let others = header.keys.iter().zip(own).map(|(key, own)| own.filter(|_| chosen(key).is_none()));
        for (index, column) in by_name.chain(others.enumerate()) {
            if let Some(column) = column {
                guess::assign(&mut header.mapping, index, column);
            }
        }
    }
    if let Some(what) = column::missing(&header.mapping, has_person) {
        return Err(format!("It has no column for {what}."));
    }
    header.require_distinct_names().map_err(|error| error.to_string())?;
    if header.says_less_than(main) {
        // A list of holidays, too, can have a date, a name and hours.
        let mut names = header.columns().filter_map(|(_, index)| header.keys.get(index));
        if is_summary {
            return Err("It looks like a summary.".to_owned());
        } else if header.format.is_none() && !names.all(|key| main.place_of(key).is_some()) {
            return Err("It has other columns. If it holds entries, save it as a file of its own.".to_owned());
        }
    }
    Ok(())
}

fn several_sheets(sheets: &[Sheet]) -> Option<Problem> {
    let names: Vec<String> =
        sheets.iter().flat_map(|sheet| &sheet.name).map(|name| format!("“{name}”")).collect();
    let names_nobody = |sheet: &Sheet| !Column::PEOPLE.iter().any(|column| sheet.header.has(*column));
    let advice = if sheets.iter().any(names_nobody) {
        " Their hours all go to one person. If each sheet is another person's, add a column of names."
    } else {
        ""
    };
    (names.len() > 1).then(|| {
        Problem::on_line(1, format!("{} sheets hold entries: {}.{advice}", names.len(), names.join(", ")))
    })
}
