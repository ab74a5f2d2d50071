use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::areas::Area,
    input::{
        Field, Reader,
        parse::{self, Parsed},
    },
    list::{FROM, TO},
    zone::Zone,
};

pub const PERSON: Field = Field::new("person", "Done by").up_to(254);
pub const ABOUT: Field = Field::new("about", "Affecting").up_to(254);
pub const AREA: Field = Field::new("area", "Area");
pub const ROW: Field = Field::new("row", "Row");
pub const IN_VIEW: Field = Field::new("in_view", "Done in a view");
pub const AFTER: Field = Field::new("after", "Page");

/// A choice under "Area", and the topics of the log that it stands for.
pub struct AreaChoice {
    pub key: String,
    pub name: &'static str,
    topics: Vec<&'static str>,
}

/// The areas, and then the events that belong to none.
pub fn area_choices(areas: &[Area]) -> Vec<AreaChoice> {
    // Several features may share an area.
    let mut seen = std::collections::HashSet::new();
    let names = areas.iter().map(|area| area.name).filter(move |name| seen.insert(*name));
    let areas = names.map(|name| {
        let parts = areas.iter().filter(|area| area.name == name);
        (name, parts.flat_map(|area| area.tables).map(|(table, _)| *table).collect())
    });
    let events = [("Sign-ins and passwords", vec!["sign_ins"]), ("Refusals", vec!["requests"])];
    let choice = |(name, topics): (&'static str, _)| AreaChoice {
        key: name.to_lowercase().replace(' ', "-"),
        name,
        topics,
    };
    areas.chain(events).map(choice).collect()
}

#[derive(Default)]
pub struct Filter {
    /// Who acted, and who was affected.
    pub person: Option<Uuid>,
    pub about: Option<Uuid>,
    pub topics: Option<Vec<&'static str>>,
    pub row: Option<Uuid>,
    pub since: Option<DateTime<Utc>>,
    pub until: Option<DateTime<Utc>>,
    pub only_views: bool,
}

impl Filter {
    /// The people and the checkbox are left for [`store::filter`](super::store::filter).
    pub fn read(f: &mut Reader, areas: &[Area], zone: Zone) -> Self {
        let topics = f.optional(AREA, |typed| {
            let choice = area_choices(areas).into_iter().find(|choice| choice.key == typed);
            choice.map(|choice| choice.topics).ok_or_else(|| "Choose one from the list.".to_owned())
        });
        let from = f.optional(FROM, parse::date);
        let to = f.optional(TO, parse::date);
        if from.zip(to).is_some_and(|(from, to)| to < from) {
            f.reject(TO, "The last day is before the first.");
        }
        Self {
            person: None,
            about: None,
            topics,
            row: f.optional(ROW, row),
            since: from.and_then(|day| zone.start_of(day)),
            until: to.and_then(|day| zone.start_of(day.succ_opt()?)),
            only_views: false,
        }
    }
}

/// An id, or the address of a page that ends in one.
fn row(typed: &str) -> Parsed<Uuid> {
    let id = typed.rsplit(['/', '=']).next().and_then(|last| last.parse().ok());
    id.ok_or_else(|| "Paste a row's id, or the address of its page.".to_owned())
}
