/// One page of a list that is paged by key. Also the shape of every list in the JSON routes.
#[derive(serde::Serialize)]
pub struct Paged<T> {
    pub items: Vec<T>,
    /// The key to continue after, if there is more.
    pub next: Option<String>,
}

impl<T> Paged<T> {
    /// `rows` were fetched with a limit of `size + 1`; the extra one only shows that more follow.
    pub fn new(mut rows: Vec<T>, size: i32, key: impl Fn(&T) -> String) -> Self {
        let size = size.unsigned_abs() as usize;
        let has_more = rows.len() > size;
        rows.truncate(size);
        Self { next: rows.last().filter(|_| has_more).map(key), items: rows }
    }
}
