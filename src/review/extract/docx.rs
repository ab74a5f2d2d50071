//! Word documents, read as they would be with every tracked change accepted.

use std::io::{Read, Seek};

use super::model::{Extracted, MAX_TEXT_BYTES, Refusal, as_footnote_mark};
use crate::files::{
    archive::{Archive, ArchiveError},
    xml::{Token, Xml},
};

/// The kinds of part whose text follows the body, in this order.
const OTHER_PARTS: [&str; 5] = ["footnotes", "endnotes", "diagramData", "header", "footer"];
/// With fewer letters than this for each picture, the script may be in the pictures.
const LETTERS_PER_PICTURE: usize = 200;

impl From<ArchiveError> for Refusal {
    fn from(error: ArchiveError) -> Self {
        match error {
            ArchiveError::Broken | ArchiveError::Io(_) => Self::Broken,
            ArchiveError::Encrypted => Self::Locked,
            ArchiveError::TooLarge { .. } => Self::TooDemanding,
        }
    }
}

pub fn read(source: impl Read + Seek) -> Result<Extracted, Refusal> {
    let mut archive = Archive::open(source)?;
    let main = related(&mut archive, "")?.into_iter().find(|(kind, _)| kind == "officeDocument");
    let Some((_, main)) = main.filter(|(_, path)| !path.starts_with("xl/") && !path.starts_with("ppt/"))
    else {
        return Err(what_else(&archive));
    };
    let body = Part::read(archive.xml(&main)?)?;
    let letters = body.text.chars().filter(|c| c.is_alphanumeric()).count();
    if letters == 0 && body.pictures > 0 {
        return Err(Refusal::Scanned);
    }
    let mut warnings = Vec::new();
    if letters < body.pictures * LETTERS_PER_PICTURE {
        warnings.push(
            "This document has pictures and little text. Words in pictures are not checked.".to_owned(),
        );
    }
    if body.embeds {
        warnings.push("Another file is embedded in this document. Its text is not checked.".to_owned());
    }
    let others = related(&mut archive, &main)?;
    let mut texts = vec![body.text];
    for (_, path) in
        OTHER_PARTS.iter().flat_map(|wanted| others.iter().filter(move |(kind, _)| kind == wanted))
    {
        let text = Part::read(archive.xml(path)?)?.text.trim().to_owned() + "\n";
        // Each section repeats its header.
        if text != "\n" && !texts.contains(&text) {
            texts.push(text);
        }
    }
    Extracted::new(&texts.join("\n"), "Word (docx)", warnings)
}

/// Word saves a docx with a password in the same container as an old .doc, so this tells the two apart.
pub fn old_or_locked(bytes: &[u8]) -> Refusal {
    let mark: Vec<u8> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    // The container's directory has an entry every 128 bytes, which starts with its name.
    if bytes.chunks(128).any(|entry| entry.starts_with(&mark)) {
        Refusal::Locked
    } else {
        Refusal::Unsupported("an old Word document (.doc) or another old Office file".to_owned())
    }
}

fn what_else(archive: &Archive<impl Read + Seek>) -> Refusal {
    if archive.has("word/document.xml") {
        return Refusal::Broken;
    }
    let known = [
        ("xl/workbook.xml", "an Excel workbook"),
        ("ppt/presentation.xml", "a PowerPoint presentation"),
        ("content.xml", "an OpenDocument file (such as .odt)"),
        ("Index/Document.iwa", "an Apple Pages document"),
    ];
    let what =
        known.into_iter().find(|(part, _)| archive.has(part)).map_or("a zip archive", |(_, what)| what);
    Refusal::Unsupported(what.to_owned())
}

/// The kind and path of each part that `part` refers to. The package itself has the empty path.
fn related(archive: &mut Archive<impl Read + Seek>, part: &str) -> Result<Vec<(String, String)>, Refusal> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let list = format!("{folder}_rels/{name}.rels");
    let mut found = Vec::new();
    if archive.has(&list) {
        archive.xml(&list)?.walk::<Refusal>(|token| {
            if let Token::Open("Relationship", tag) = token
                && let Some((kind, target)) = tag.get("Type").zip(tag.get("Target"))
            {
                let path =
                    target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned);
                found.push((kind.rsplit('/').next().unwrap_or_default().to_owned(), path));
            }
            Ok(true)
        })?;
    }
    Ok(found)
}

#[derive(Default)]
struct Part {
    text: String,
    pictures: usize,
    embeds: bool,
    /// The open paragraphs. A text box's lie inside another, perhaps in the middle of a word.
    paragraphs: Vec<Paragraph>,
    /// How deep the reader is inside an element that is left out.
    skipping: usize,
    in_text: bool,
    in_properties: bool,
    is_raised: bool,
}

#[derive(Default)]
struct Paragraph {
    text: String,
    /// Its end is a tracked deletion.
    runs_on: bool,
}

impl Part {
    fn read(xml: Xml) -> Result<Self, Refusal> {
        let mut part = Self::default();
        xml.walk(|token| {
            part.take_in(token);
            if part.text.len() > MAX_TEXT_BYTES { Err(Refusal::TooMuchText) } else { Ok(true) }
        })?;
        Ok(part)
    }

    fn take_in(&mut self, token: Token) {
        match token {
            Token::Open(..) if self.skipping > 0 => self.skipping += 1,
            Token::Close(_) if self.skipping > 0 => self.skipping -= 1,
            Token::Open("del" | "moveFrom", _) if self.in_properties => {
                if let Some(paragraph) = self.paragraphs.last_mut() {
                    paragraph.runs_on = true;
                }
            }
            // A fallback repeats a text box for older programs, and `rt` is a reading aid above a word.
            Token::Open("del" | "moveFrom" | "Fallback" | "rt" | "tabs" | "pPrChange" | "rPrChange", _) => {
                self.skipping = 1
            }
            Token::Open("pPr", _) => self.in_properties = true,
            Token::Close("pPr") => self.in_properties = false,
            Token::Open("p", _) => self.paragraphs.push(Paragraph::default()),
            Token::Close("p") => {
                let Paragraph { text, runs_on } = self.paragraphs.pop().unwrap_or_default();
                self.text.push_str(&text);
                self.text.extend((!runs_on).then_some('\n'));
            }
            Token::Open("t", _) => self.in_text = true,
            Token::Close("t") => self.in_text = false,
            Token::Open("r", _) => self.is_raised = false,
            Token::Open("vertAlign", tag) => {
                self.is_raised = tag.get("val").as_deref() == Some("superscript")
            }
            Token::Text(text) if self.in_text && self.is_raised => {
                self.write(as_footnote_mark(text).as_deref().unwrap_or(text));
            }
            Token::Text(text) if self.in_text => self.write(text),
            Token::Open("tab" | "ptab", _) => self.write("\t"),
            Token::Open("br" | "cr", _) => self.write("\n"),
            Token::Open("noBreakHyphen", _) => self.write("-"),
            Token::Open("blip" | "imagedata", _) => self.pictures += 1,
            Token::Open("altChunk" | "OLEObject" | "subDoc", _) => self.embeds = true,
            _ => {}
        }
    }

    fn write(&mut self, text: &str) {
        if let Some(paragraph) = self.paragraphs.last_mut() {
            paragraph.text.push_str(text);
        }
    }
}
