/// One input, declared once for the page that draws it and the action that reads it.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    pub label: &'static str,
    /// In characters.
    pub max_length: usize,
}

impl Field {
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self { name, label, max_length: 200 }
    }

    /// Its name in one row of a table of such inputs.
    pub fn numbered(self, row: impl std::fmt::Display) -> String {
        format!("{}_{row}", self.name)
    }

    pub const fn up_to(self, max_length: usize) -> Self {
        Self { max_length, ..self }
    }
}
