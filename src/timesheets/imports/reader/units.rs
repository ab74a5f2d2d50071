//! What a plain number under the duration counts, as the rows' start and end times show.

use chrono::NaiveTime;

use super::Column;
use super::header::Header;
use super::hours::agree;
use super::values::date;
use super::values::duration::{self, DAY, HOUR, WrittenDuration};
use super::values::notation::{Notation, dotted_seconds};
use crate::files::table::{Record, text::trim};

/// In seconds, each with its name.
pub const UNITS: [(f64, &str); 4] = [(HOUR, "hours"), (60.0, "minutes"), (1.0, "seconds"), (DAY, "days")];

#[derive(Default)]
pub struct UnitEvidence {
    place_of_breaks: Option<usize>,
    votes: [u64; UNITS.len()],
    fits_only_dotted: bool,
    misfits_dotted: bool,
}

impl UnitEvidence {
    pub fn under(header: &Header) -> Self {
        Self { place_of_breaks: header.place_of_breaks(), ..Self::default() }
    }

    pub fn note(&mut self, header: &Header, record: &Record) {
        let length = [Column::Duration, Column::DecimalHours]
            .into_iter()
            .find_map(|column| Some((column, header.cell(record, column)?)));
        let Some((column, number)) =
            length.and_then(|(column, cell)| Some((column, duration::number(cell)?)))
        else {
            return;
        };
        let Some(elapsed) = elapsed(header, record).filter(|seconds| *seconds > 0.0) else { return };
        let pause = self.place_of_breaks.and_then(|place| duration::parse(trim(record.cells.get(place)?)));
        let fits = |in_seconds: fn(f64) -> f64| {
            // A plain number of a break is written like the length, or is minutes.
            let pauses = match pause {
                Some(WrittenDuration::Number(pause)) => [0.0, in_seconds(pause), pause * 60.0],
                Some(WrittenDuration::Exact(pause) | WrittenDuration::TwoPart(pause)) => [0.0, pause, pause],
                _ => [0.0; 3],
            };
            pauses.iter().any(|pause| agree(in_seconds(number), elapsed - pause))
        };
        let fits_dotted = fits(dotted_seconds);
        self.fits_only_dotted |= fits_dotted && !fits(|hours| hours * HOUR);
        self.misfits_dotted |= !fits_dotted;
        for (votes, (unit, _)) in self.votes.iter_mut().zip(UNITS) {
            // Breaks and rounding move a length, but far less than another unit would.
            let is_near = unit < DAY && (1.0 / 3.0..3.0).contains(&(number * unit / elapsed));
            let is_exact = (number * unit / elapsed - 1.0).abs() < 0.01;
            *votes += u64::from(column == Column::Duration && (is_near || is_exact));
        }
    }

    /// The unit that most rows show.
    pub fn unit(&self) -> Option<f64> {
        let all: u64 = self.votes.iter().sum();
        self.votes.iter().zip(UNITS).find(|(votes, _)| **votes * 2 > all).map(|(_, (unit, _))| unit)
    }

    /// Whether 1.30 is an hour and a half in every row that can tell.
    pub fn lengths_are_dotted(&self) -> bool {
        self.fits_only_dotted && !self.misfits_dotted
    }
}

/// Roughly: the sheet's notation and order of dates are not known yet.
fn elapsed(header: &Header, record: &Record) -> Option<f64> {
    let time = |columns: [Column; 2]| -> Option<NaiveTime> {
        let cell = columns.into_iter().find_map(|column| header.cell(record, column))?;
        Notation::Dotted.time(cell).or_else(|| date::parse(cell)?.1)
    };
    let end = time([Column::EndTime, Column::EndDate])?;
    let start = time([Column::StartTime, Column::Date])?;
    Some(end.signed_duration_since(start).as_seconds_f64().rem_euclid(DAY))
}
