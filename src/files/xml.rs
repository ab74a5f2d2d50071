//! XML as a stream of tags and text, in bounded memory.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{BufReader, Read};
use std::rc::Rc;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::archive::{Allowance, ArchiveError, Metered, UNPACKS_TOO_FAR};

const MAX_TOKEN_BYTES: u64 = 1 << 20;
const MAX_DEPTH: usize = 100;
const MAX_NAME_BYTES: usize = 200;
pub const CELL_TOO_LARGE: ArchiveError = ArchiveError::TooLarge { limit: "1 MB for one cell or row" };

/// Names come without their namespace prefix.
pub enum Token<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    /// The raw names and values.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        attributes.map_while(Result::ok).map(|found| (local(found.key.0), found.value))
    }

    pub fn get(&self, name: &str) -> Option<String> {
        let (_, value) = self.attributes().find(|(key, _)| *key == name)?;
        Some(unescape(&value).ok()?.into_owned())
    }

    pub fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.parse().ok()
    }

    pub fn is_on(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').and_then(|colon| name.get(colon + 1..)).unwrap_or(name)
}

pub struct Xml<'a> {
    source: Box<dyn Read + 'a>,
    unpacked: Allowance,
}

impl<'a> Xml<'a> {
    pub fn new(source: impl Read + 'a, unpacked: Allowance) -> Self {
        Self { source: Box::new(Metered(source, unpacked.clone())), unpacked }
    }

    /// Hands `visit` each token for as long as it returns true. An empty tag opens and closes.
    pub fn walk<E: From<ArchiveError>>(
        self,
        mut visit: impl FnMut(Token) -> Result<bool, E>,
    ) -> Result<(), E> {
        let token_room = Rc::new(Cell::new(0));
        let mut reader =
            quick_xml::Reader::from_reader(BufReader::new(Metered(self.source, token_room.clone())));
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let mut depth = 0_usize;
        loop {
            buffer.clear();
            token_room.set(MAX_TOKEN_BYTES);
            let goes_on = match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(tag)) if depth < MAX_DEPTH && tag.name().0.len() < MAX_NAME_BYTES => {
                    depth += 1;
                    visit(Token::Open(local(tag.name().0), Tag(&tag)))?
                }
                Ok(Event::End(tag)) => {
                    depth = depth.saturating_sub(1);
                    visit(Token::Close(local(tag.name().0)))?
                }
                Ok(Event::Text(text)) => visit(Token::Text(&text.xml10_content()))?,
                Ok(Event::CData(text)) => visit(Token::Text(&text.xml10_content()))?,
                Ok(Event::GeneralRef(name)) => {
                    let reference = format!("&{};", &*name);
                    visit(Token::Text(&unescape(&reference).map_err(|_| ArchiveError::Broken)?))?
                }
                Ok(Event::Eof) if depth == 0 => false,
                Err(_) if self.unpacked.get() == 0 => return Err(UNPACKS_TOO_FAR.into()),
                Err(_) if token_room.get() == 0 => return Err(CELL_TOO_LARGE.into()),
                Ok(Event::Start(_) | Event::Eof) | Err(_) => return Err(ArchiveError::Broken.into()),
                Ok(_) => true,
            };
            if !goes_on {
                return Ok(());
            }
        }
    }
}

/// Adds to a cell's text, which may come in any number of pieces.
pub fn append(text: &mut String, piece: &str) -> Result<(), ArchiveError> {
    text.push_str(piece);
    if text.len() as u64 > MAX_TOKEN_BYTES { Err(CELL_TOO_LARGE) } else { Ok(()) }
}
