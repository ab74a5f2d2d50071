//! Rewrites a page as only what draws text. Left alone, `pdf-extract` skips the `'` and `"` operators and
//! replacement text, parses pictures as if they were pages, misplaces forms and mixes up their fonts, and
//! panics at colors that it does not know.

use pdf_extract::{
    Dictionary, Document, Object, ObjectId, Stream,
    content::{Content, Operation},
    decode_text_string,
};

use super::content::{operations, unpack};

const MAX_DEPTH: usize = 32;
/// More curves than a frame or a rule has: a drawing, or letters that were turned into outlines.
const CURVES_IN_A_DRAWING: usize = 20;

#[derive(Default)]
pub struct Artwork {
    /// The share of the page that pictures cover.
    cover: f32,
    curves: usize,
    pub has_invisible_text: bool,
    pub numbers_glyphs: bool,
}

impl Artwork {
    pub fn is_present(&self) -> bool {
        self.cover > 0.0 || self.curves > CURVES_IN_A_DRAWING
    }

    pub fn fills_page(&self) -> bool {
        self.cover > 0.4 || self.curves > 100 * CURVES_IN_A_DRAWING
    }
}

/// Returns the replacement texts, in order. An `OutputDev` is not told of marked content, so a fill stands
/// for the start of each, and a stroke for its end.
pub fn simplify(document: &mut Document, id: ObjectId) -> Option<(Vec<String>, Artwork)> {
    let page = document.get_dictionary(id).ok()?;
    let bounds = inherited(document, page, b"MediaBox")?.as_array().ok()?.clone();
    let [left, bottom, right, top] = numbers(&bounds)[..] else { return None };
    let mut content = Vec::new();
    for stream in document.get_page_contents(id) {
        content.extend(unpack(document.get_object(stream).ok()?.as_stream().ok()?)?);
        content.push(b'\n');
    }
    let none = Dictionary::new();
    let resources = inherited(document, page, b"Resources").and_then(|found| found.as_dict().ok());
    let mut rewrite = Rewrite::default();
    let scale = 1.0 / ((right - left) * (top - bottom)).abs();
    rewrite.copy(document, &content, resources.unwrap_or(&none), scale, 0)?;

    let Rewrite { operations, fonts, spans, mut artwork } = rewrite;
    artwork.numbers_glyphs = fonts.iter().any(|font| numbers_glyphs(document, font) == Some(true));
    let content = document.add_object(Stream::new(none, Content { operations }.encode().ok()?));
    let fonts: Dictionary =
        fonts.into_iter().enumerate().map(|(index, font)| (format!("F{index}"), font)).collect();
    let page = document.get_dictionary_mut(id).ok()?;
    page.set("Contents", content);
    page.set("Resources", Dictionary::from_iter([("Font", Object::from(fonts))]));
    Some((spans, artwork))
}

#[derive(Default)]
struct Rewrite {
    operations: Vec<Operation>,
    fonts: Vec<Object>,
    spans: Vec<String>,
    artwork: Artwork,
}

impl Rewrite {
    /// `scale` is the share of the page that a unit square covers, which is what a picture is drawn into.
    fn copy(
        &mut self,
        document: &Document,
        content: &[u8],
        resources: &Dictionary,
        mut scale: f32,
        depth: usize,
    ) -> Option<()> {
        let resource = |kind: &[u8], name: &Object| {
            document.get_dict_in_dict(resources, kind).ok()?.get(name.as_name().ok()?).ok()
        };
        let (mut scales, mut marked) = (Vec::new(), Vec::new());
        for Operation { operator, operands } in operations(content)? {
            match (operator.as_str(), operands.as_slice()) {
                (
                    "BT" | "ET" | "Tj" | "TJ" | "Tc" | "Tw" | "Tz" | "TL" | "Ts" | "Tm" | "Td" | "TD" | "T*",
                    _,
                ) => {
                    self.push(&operator, &operands);
                }
                ("q", _) => {
                    scales.push(scale);
                    self.push("q", &[]);
                }
                ("Q", _) if !scales.is_empty() => {
                    scale = scales.pop()?;
                    self.push("Q", &[]);
                }
                ("cm", matrix) => scale *= self.transform(matrix)?,
                ("'" | "\"", [spacing @ .., text]) => {
                    for (operator, value) in ["Tw", "Tc"].into_iter().zip(spacing.chunks(1)) {
                        self.push(operator, value);
                    }
                    self.push("T*", &[]);
                    self.push("Tj", std::slice::from_ref(text));
                }
                ("Tf", [name, size]) => self.choose_font(resource(b"Font", name)?, size),
                ("Tr", [Object::Integer(3)]) => self.artwork.has_invisible_text = true,
                ("BMC" | "BDC", _) => {
                    let properties =
                        operands.get(1).map(|given| resource(b"Properties", given).unwrap_or(given));
                    let text = properties
                        .and_then(|given| actual_text(document, given))
                        .filter(|_| !marked.contains(&true));
                    marked.push(text.is_some());
                    if let Some(text) = text {
                        self.spans.push(text);
                        self.push("f", &[]);
                    }
                }
                ("EMC", _) => self
                    .operations
                    .extend(marked.pop().filter(|is_span| *is_span).map(|_| Operation::new("S", Vec::new()))),
                ("Do", [name]) => {
                    let (_, object) = document.dereference(resource(b"XObject", name)?).ok()?;
                    self.draw(document, object.as_stream().ok()?, resources, scale, depth)?;
                }
                ("BI", _) => self.artwork.cover += scale,
                ("c" | "v" | "y", _) => self.artwork.curves += 1,
                _ => {}
            }
        }
        scales.iter().for_each(|_| self.push("Q", &[]));
        Some(())
    }

    fn draw(
        &mut self,
        document: &Document,
        object: &Stream,
        outer: &Dictionary,
        mut scale: f32,
        depth: usize,
    ) -> Option<()> {
        if object.dict.get_deref(b"Subtype", document).and_then(Object::as_name).ok()? != b"Form" {
            self.artwork.cover += scale;
            return Some(());
        }
        if depth == MAX_DEPTH {
            return None;
        }
        self.push("q", &[]);
        if let Ok(matrix) = object.dict.get_deref(b"Matrix", document).and_then(Object::as_array) {
            scale *= self.transform(matrix)?;
        }
        let resources = document.get_dict_in_dict(&object.dict, b"Resources").unwrap_or(outer);
        self.copy(document, &unpack(object)?, resources, scale, depth + 1)?;
        self.push("Q", &[]);
        Some(())
    }

    /// Returns how much it scales an area.
    fn transform(&mut self, matrix: &[Object]) -> Option<f32> {
        let [a, b, c, d, _, _] = numbers(matrix)[..] else { return None };
        self.push("cm", matrix);
        Some((a * d - b * c).abs())
    }

    fn choose_font(&mut self, font: &Object, size: &Object) {
        let index = self.fonts.iter().position(|known| known == font).unwrap_or_else(|| {
            self.fonts.push(font.clone());
            self.fonts.len() - 1
        });
        self.push("Tf", &[Object::Name(format!("F{index}").into_bytes()), size.clone()]);
    }

    fn push(&mut self, operator: &str, operands: &[Object]) {
        self.operations.push(Operation::new(operator, operands.to_vec()));
    }
}

fn actual_text(document: &Document, properties: &Object) -> Option<String> {
    let properties = document.dereference(properties).ok()?.1.as_dict().ok()?;
    decode_text_string(properties.get_deref(b"ActualText", document).ok()?).ok()
}

fn numbers(objects: &[Object]) -> Vec<f32> {
    objects.iter().filter_map(|object| object.as_float().ok()).collect()
}

fn inherited<'a>(document: &'a Document, page: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
    std::iter::successors(Some(page), |node| document.get_dict_in_dict(node, b"Parent").ok())
        .take(MAX_DEPTH)
        .find_map(|node| node.get_deref(key, document).ok())
}

/// The lines that were typed onto a page afterwards, in a text box or a form's field.
pub fn typed_on(document: &Document, id: ObjectId) -> String {
    annotations(document, id).into_iter().filter_map(|annotation| typed_in(document, annotation)).collect()
}

pub fn annotations(document: &Document, id: ObjectId) -> Vec<&Dictionary> {
    let list = document.get_dictionary(id).and_then(|page| page.get_deref(b"Annots", document)?.as_array());
    list.into_iter().flatten().filter_map(|one| document.dereference(one).ok()?.1.as_dict().ok()).collect()
}

pub fn typed_in(document: &Document, annotation: &Dictionary) -> Option<String> {
    let text = match annotation.get(b"Subtype").and_then(Object::as_name).ok()? {
        b"FreeText" => annotation.get_deref(b"Contents", document).ok()?,
        b"Widget" => inherited(document, annotation, b"V")?,
        _ => return None,
    };
    Some(decode_text_string(text).ok()? + "\n")
}

/// Whether a font's codes are only the numbers of its glyphs, and of no standard set of characters.
fn numbers_glyphs(document: &Document, font: &Object) -> Option<bool> {
    let font = document.dereference(font).ok()?.1.as_dict().ok()?;
    let inner = font.get_deref(b"DescendantFonts", document).ok()?.as_array().ok()?.first()?;
    let inner = document.dereference(inner).ok()?.1.as_dict().ok()?;
    let set =
        document.get_dict_in_dict(inner, b"CIDSystemInfo").ok()?.get_deref(b"Ordering", document).ok()?;
    let is_standard = matches!(set.as_str().ok()?, b"Japan1" | b"GB1" | b"CNS1" | b"Korea1");
    Some(!is_standard || font.has(b"ToUnicode"))
}

/// `pdf-extract` misreads a font's `first last width`, and wrong widths put spaces into words.
pub fn spell_out_widths(document: &mut Document) {
    let spelled_out = |font: &Object| {
        let widths = font.as_dict().ok()?.get_deref(b"W", document).ok()?.as_array().ok()?;
        let mut given = widths.iter().filter_map(|item| Some(document.dereference(item).ok()?.1));
        let mut lists = Vec::new();
        while let Some(first) = given.next() {
            let list = match given.next()? {
                Object::Integer(last) => {
                    let count = u16::try_from(last.checked_sub(first.as_i64().ok()?)?).ok()?;
                    Object::Array(vec![given.next()?.clone(); usize::from(count) + 1])
                }
                list => list.clone(),
            };
            lists.extend([first.clone(), list]);
        }
        Some(lists)
    };
    let fonts: Vec<_> = document
        .objects
        .iter()
        .filter(|(_, object)| object.as_dict().is_ok_and(|font| font.has(b"CIDSystemInfo")))
        .filter_map(|(id, font)| Some((*id, spelled_out(font)?)))
        .collect();
    for (id, widths) in fonts {
        if let Ok(font) = document.get_dictionary_mut(id) {
            font.set("W", widths);
        }
    }
}

/// `pdf-extract` takes a Type 3 font's widths for thousandths, whatever unit the font has.
pub fn scale_widths(document: &mut Document) {
    let scaled = |font: &Object| {
        let list =
            |key: &[u8]| Some(numbers(font.as_dict().ok()?.get_deref(key, document).ok()?.as_array().ok()?));
        let unit = *list(b"FontMatrix")?.first()?;
        Some(
            list(b"Widths")?.into_iter().map(|width| Object::Real(width * unit * 1000.0)).collect::<Vec<_>>(),
        )
    };
    let fonts: Vec<_> = document.objects.iter().filter_map(|(id, font)| Some((*id, scaled(font)?))).collect();
    for (id, widths) in fonts {
        if let Ok(font) = document.get_dictionary_mut(id) {
            font.set("Widths", widths);
        }
    }
}
