//! A version's text. It is stored in sections, so that a page loads only the one that it shows.

use super::model::ScriptVersion;
use crate::{access::Acting, error::Result};

/// About sixty pages of a screenplay.
const SECTION_BYTES: usize = 100_000;

/// A place in a text: how many characters come before it, and its line from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub start: i32,
    pub line: i32,
}

/// Turns byte offsets, in rising order, into places, in one pass over the text.
pub struct Places<'a> {
    text: &'a str,
    offset: usize,
    place: Place,
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, place: Place { start: 0, line: 1 } }
    }

    pub fn at(&mut self, offset: usize) -> Place {
        let passed = self.text.get(self.offset..offset).unwrap_or_default();
        self.offset += passed.len();
        self.place.start += passed.chars().count() as i32;
        self.place.line += passed.bytes().filter(|byte| *byte == b'\n').count() as i32;
        self.place
    }
}

#[derive(sqlx::FromRow)]
pub struct Section {
    pub number: i32,
    pub start: i32,
    pub first_line: i32,
    pub body: String,
}

/// Each section ends at a line break, unless a single line is longer than a section.
fn sections(text: &str) -> impl Iterator<Item = (Place, &str)> {
    let mut places = Places::new(text);
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = text.get(offset..).filter(|rest| !rest.is_empty())?;
        let head = rest.get(..rest.floor_char_boundary(SECTION_BYTES))?;
        let length = head.rfind('\n').filter(|_| head.len() < rest.len()).map_or(head.len(), |end| end + 1);
        let place = places.at(offset);
        offset += length;
        Some((place, rest.get(..length)?))
    })
}

pub(super) async fn save(tx: &mut Acting, version: uuid::Uuid, text: &str) -> Result<()> {
    for (number, (place, body)) in (1_i32..).zip(sections(text)) {
        let insert = sqlx::query!(
            "insert into script_sections (version_id, number, start, first_line, body)
             values ($1, $2, $3, $4, $5)",
            version,
            number,
            place.start,
            place.line,
            body,
        );
        insert.execute(tx.conn()).await?;
    }
    Ok(())
}

pub async fn whole(tx: &mut Acting, version: &ScriptVersion) -> Result<String> {
    let query = sqlx::query_scalar!(
        "select string_agg(body, '' order by number) from script_sections
         where (org_id, version_id) = (current_org_id(), $1)",
        version.id,
    );
    Ok(query.fetch_one(tx.conn()).await?.unwrap_or_default())
}

/// Where each section starts, in order.
pub async fn outline(tx: &mut Acting, version: &ScriptVersion) -> Result<Vec<Place>> {
    let query = sqlx::query_as!(
        Place,
        "select start, first_line as line from script_sections
         where (org_id, version_id) = (current_org_id(), $1)
         order by number",
        version.id,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// The section that holds the character at `start`.
pub async fn section_at(tx: &mut Acting, version: &ScriptVersion, start: i32) -> Result<Section> {
    let query = sqlx::query_as!(
        Section,
        "select number, start, first_line, body from script_sections
         where (org_id, version_id) = (current_org_id(), $1) and start <= $2
         order by number desc limit 1",
        version.id,
        start,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sections_join_up_to_the_text_and_know_their_places() {
        let text = ["é\n".repeat(40_000), "ب".repeat(60_000), "\nend".to_owned()].concat();
        let (places, bodies): (Vec<Place>, Vec<&str>) = sections(&text).unzip();
        assert_eq!(bodies.concat(), text);
        let places: Vec<_> = places.iter().map(|place| (place.start, place.line)).collect();
        assert_eq!(places, [(0, 1), (66_666, 33_334), (80_000, 40_001), (130_000, 40_001)]);
    }
}
