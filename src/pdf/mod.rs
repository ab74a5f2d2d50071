//! Plain A4 documents: rows of text in columns, over as many pages as they need.

mod archive;
mod fonts;
mod typeface;

pub use archive::Archive;
use krilla::{
    Document,
    color::rgb,
    geom::{PathBuilder, Point, Rect, Size, Transform},
    image::Image,
    metadata::Metadata,
    page::PageSettings,
    paint::Fill,
    surface::Surface,
};
use typeface::{ShapedLine, Typeface};

use crate::error::{AppError, Result};

const PAGE: (f32, f32) = (595.0, 842.0);
const MARGIN: f32 = 54.0;
/// The room between the margins, in points.
pub const WIDTH: f32 = PAGE.0 - 2.0 * MARGIN;
const LOGO: (f32, f32) = (150.0, 56.0);
const LEADING: f32 = 1.4;

#[derive(Clone, Copy)]
pub struct Style {
    size: f32,
    is_bold: bool,
    grey: u8,
}

pub const TITLE: Style = Style { size: 18.0, is_bold: true, grey: 20 };
pub const BODY: Style = Style { size: 9.5, is_bold: false, grey: 20 };
pub const STRONG: Style = Style { is_bold: true, ..BODY };
pub const MUTED: Style = Style { grey: 95, ..BODY };

/// Text in a column. `span` is its left and right edge, in points from the left margin.
#[derive(Clone)]
pub struct Cell {
    text: String,
    style: Style,
    span: (f32, f32),
    is_right_aligned: bool,
}

impl Cell {
    pub fn left(text: impl Into<String>, style: Style, span: (f32, f32)) -> Self {
        Self { text: text.into(), style, span, is_right_aligned: false }
    }

    pub fn right(text: impl Into<String>, style: Style, span: (f32, f32)) -> Self {
        Self { is_right_aligned: true, ..Self::left(text, style, span) }
    }
}

/// Something to draw on a page.
enum Mark {
    Text(Point, ShapedLine, Style),
    Rule(f32),
    Picture(Point, Image, Size),
}

pub struct Sheet {
    title: String,
    faces: [Typeface; 2],
    full_pages: Vec<Vec<Mark>>,
    page: Vec<Mark>,
    y: f32,
    /// Drawn again at the top of each further page.
    heading: Vec<Cell>,
    archive: Option<Archive>,
}

/// The first character of `text` that no font can draw. It may read font files.
pub fn missing_character(text: &str) -> Option<char> {
    let faces = Typeface::regular_and_bold()?;
    text.chars().find(|c| !faces.iter().all(|face| face.can_draw(*c)))
}

impl Sheet {
    pub fn new(title: &str) -> Result<Self> {
        let faces =
            Typeface::regular_and_bold().ok_or_else(|| AppError::internal("the PDF font is unreadable"))?;
        Ok(Self {
            title: title.to_owned(),
            faces,
            full_pages: Vec::new(),
            page: Vec::new(),
            y: MARGIN,
            heading: Vec::new(),
            archive: None,
        })
    }

    /// Makes it a PDF/A.
    pub fn archive(&mut self, archive: Archive) {
        self.archive = Some(archive);
    }

    /// Puts a JPEG above whatever comes next.
    pub fn logo(&mut self, jpeg: &[u8]) -> Result<()> {
        let image = Image::from_jpeg(jpeg.to_vec().into(), false).map_err(AppError::internal)?;
        let (width, height) = (image.size().0 as f32, image.size().1 as f32);
        let scale = (LOGO.0 / width).min(LOGO.1 / height);
        let size = Size::from_wh(width * scale, height * scale).ok_or(AppError::Internal)?;
        self.page.push(Mark::Picture(Point::from_xy(MARGIN, self.y), image, size));
        self.gap(size.height() + 10.0);
        Ok(())
    }

    /// Each cell wraps within its span, and the row is as tall as its tallest.
    pub fn row(&mut self, cells: &[Cell]) {
        let wrap = |cell: &Cell| {
            self.face(cell.style).wrap(&cell.text, (cell.span.1 - cell.span.0) / cell.style.size).into_iter()
        };
        let mut columns: Vec<_> = cells.iter().map(wrap).collect();
        let height = LEADING * cells.iter().map(|cell| cell.style.size).fold(0.0, f32::max);
        // A row of up to ten lines stays on one page. Moving a longer one whole would leave a big gap.
        self.make_room(height * columns.iter().map(ExactSizeIterator::len).max().unwrap_or(0).min(10) as f32);
        while columns.iter().any(|lines| lines.len() > 0) {
            self.make_room(height);
            self.y += height;
            for (cell, line) in
                cells.iter().zip(&mut columns).filter_map(|(cell, lines)| Some((cell, lines.next()?)))
            {
                let x = if cell.is_right_aligned {
                    cell.span.1 - line.width * cell.style.size
                } else {
                    cell.span.0
                };
                self.page.push(Mark::Text(Point::from_xy(MARGIN + x, self.y), line, cell.style));
            }
        }
    }

    /// Starts a table, or with no cells ends it.
    pub fn heading(&mut self, cells: Vec<Cell>) {
        self.heading.clear();
        self.row(&cells);
        if !cells.is_empty() {
            self.rule();
        }
        self.heading = cells;
    }

    pub fn rule(&mut self) {
        self.page.push(Mark::Rule(self.y + 7.0));
        self.gap(8.0);
    }

    pub fn gap(&mut self, points: f32) {
        self.y += points;
    }

    /// Starts a new page unless this much room is left on the current one.
    pub fn make_room(&mut self, points: f32) {
        if self.y + points > PAGE.1 - MARGIN {
            self.full_pages.push(std::mem::take(&mut self.page));
            self.y = MARGIN;
            self.heading(self.heading.clone());
        }
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        let metadata = Metadata::new().title(self.title.clone());
        let mut document = Document::new();
        match &self.archive {
            Some(archive) => document = archive.start(metadata)?,
            None => document.set_metadata(metadata),
        }
        let settings = PageSettings::from_wh(PAGE.0, PAGE.1).ok_or(AppError::Internal)?;
        let mut pages = std::mem::take(&mut self.full_pages);
        pages.push(std::mem::take(&mut self.page));
        let count = pages.len();
        for (number, mut marks) in (1..).zip(pages) {
            let footer =
                self.face(MUTED).wrap(&format!("{} · Page {number} of {count}", self.title), f32::MAX);
            marks.extend(
                footer
                    .into_iter()
                    .map(|line| Mark::Text(Point::from_xy(MARGIN, PAGE.1 - MARGIN / 2.0), line, MUTED)),
            );
            let mut page = document.start_page_with(settings.clone());
            let mut surface = page.surface();
            marks.iter().for_each(|mark| self.draw(&mut surface, mark));
            surface.finish();
            page.finish();
        }
        let pdf = document.finish().map_err(|error| AppError::internal(format!("{error:?}")))?;
        match &self.archive {
            Some(archive) => archive.finish(pdf),
            None => Ok(pdf),
        }
    }

    fn face(&self, style: Style) -> &Typeface {
        let [regular, bold] = &self.faces;
        if style.is_bold { bold } else { regular }
    }

    fn draw(&self, surface: &mut Surface, mark: &Mark) {
        let ink =
            |grey: u8| Some(Fill { paint: rgb::Color::new(grey, grey, grey).into(), ..Fill::default() });
        match mark {
            Mark::Text(start, line, style) => {
                surface.set_fill(ink(style.grey));
                self.face(*style).draw(surface, *start, line, style.size);
            }
            Mark::Picture(corner, image, size) => {
                surface.push_transform(&Transform::from_translate(corner.x, corner.y));
                surface.draw_image(image.clone(), *size);
                surface.pop();
            }
            Mark::Rule(y) => {
                let mut path = PathBuilder::new();
                Rect::from_xywh(MARGIN, *y, WIDTH, 0.5).into_iter().for_each(|rule| path.push_rect(rule));
                surface.set_fill(ink(200));
                path.finish().inspect(|path| surface.draw_path(path));
            }
        }
    }
}
