//! What every list shares: search, filters, sorting and paging by key, from the address to the query and the
//! page.

mod dates;
mod finder;
mod listing;
mod load;
mod month;
mod period;
mod picker;
mod query;
mod selection;
mod toolbar;
mod view;

pub use dates::{Dates, FROM, TO};
pub use finder::{Finder, Hit, InnerFinder};
pub use listing::{Listing, SEARCH, Sort, VIEW};
pub use load::{export, page};
pub use month::{MONTH, Month};
pub use period::Period;
pub use picker::{MAX_IN_MENU, Offer, Pick, Picked, Picker, SUGGESTIONS_PATH};
pub use query::{Few, ListQuery};
pub use selection::{
    BulkActions, ChangeForm, ChangeLink, ChoiceButtons, STEP, Selection, Tick, list_url, selected_ids,
};
pub use toolbar::{Filter, Filters, LIST, SAVED_VIEWS_PATH};
pub use view::{Results, ViewTabs};
