//! The built-in font, and the machine's own fonts for the scripts that it lacks.

use std::{
    collections::HashMap,
    sync::{LazyLock, Mutex, PoisonError},
};

use fontdb::{Database, FaceInfo, ID, Style};
use rustybuzz::{Face, ttf_parser};

pub struct Font {
    pub embedded: krilla::text::Font,
    pub face: Face<'static>,
}

impl Font {
    fn load(data: &'static [u8], index: u32) -> Option<Self> {
        Some(Self {
            embedded: krilla::text::Font::new(data.into(), index)?,
            face: Face::from_slice(data, index)?,
        })
    }

    pub fn has(&self, c: char) -> bool {
        self.face.glyph_index(c).is_some_and(|glyph| glyph.0 != 0)
    }
}

/// Regular and bold.
pub fn built_in() -> Option<&'static [Font; 2]> {
    static FONTS: LazyLock<Option<[Font; 2]>> = LazyLock::new(|| {
        Some([Font::load(dejavu::sans::regular(), 0)?, Font::load(dejavu::sans::bold(), 0)?])
    });
    FONTS.as_ref()
}

struct InstalledFonts {
    catalogue: Database,
    /// A font is read when a character first needs it, and is then kept until the server stops.
    loaded: Vec<&'static Font>,
    found: HashMap<char, Option<&'static Font>>,
}

/// An installed font that has `c`. It may read files, so call it off the async threads.
pub fn installed_with(c: char) -> Option<&'static Font> {
    static INSTALLED: LazyLock<Mutex<InstalledFonts>> = LazyLock::new(|| {
        let mut catalogue = Database::new();
        catalogue.load_system_fonts();
        Mutex::new(InstalledFonts { catalogue, loaded: Vec::new(), found: HashMap::new() })
    });
    let mut installed = INSTALLED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = installed.found.get(&c) {
        return *known;
    }
    let font = installed.loaded.iter().copied().find(|font| font.has(c)).or_else(|| installed.load_for(c));
    installed.found.insert(c, font);
    font
}

impl InstalledFonts {
    fn load_for(&mut self, c: char) -> Option<&'static Font> {
        let mut faces: Vec<&FaceInfo> = self.catalogue.faces().collect();
        // The plainest first, and in one order on every server.
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            let oddness = (face.style != Style::Normal, face.weight.0.abs_diff(400), face.monospaced);
            (oddness, name.contains("Serif"), !name.contains("sc-"), name.clone())
        });
        let id = faces.iter().map(|face| face.id).find(|id| self.can_embed(*id, c))?;
        let font =
            self.catalogue.with_face_data(id, |data, index| Font::load(data.to_vec().leak(), index))??;
        let font: &'static Font = Box::leak(Box::new(font));
        self.loaded.push(font);
        Some(font)
    }

    /// A font of coloured pictures has no outlines, and a licence may forbid embedding.
    fn can_embed(&self, id: ID, c: char) -> bool {
        let check = |data: &[u8], index: u32| {
            ttf_parser::Face::parse(data, index).is_ok_and(|face| {
                let has_outline =
                    face.glyph_index(c).and_then(|glyph| face.glyph_bounding_box(glyph)).is_some();
                has_outline
                    && face.tables().colr.is_none()
                    && face.permissions() != Some(ttf_parser::Permissions::Restricted)
            })
        };
        self.catalogue.with_face_data(id, check).unwrap_or(false)
    }
}
