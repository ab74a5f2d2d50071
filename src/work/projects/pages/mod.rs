mod detail;
mod form;
mod list;

pub use detail::detail;
pub use form::{edit, new};
pub use list::list;

use super::model::{Details, Status};
use crate::{format, ui::Tone};

fn tone(status: Status) -> Tone {
    match status {
        Status::Planned | Status::OnHold => Tone::Plain,
        Status::Active => Tone::Accent,
        Status::Done => Tone::Good,
    }
}

fn dates(details: &Details) -> Option<String> {
    format::period(details.start_date, details.end_date)
}
