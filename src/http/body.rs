//! A request's body, read no further ahead, and waited for no longer, than is safe.

use std::{
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use axum::body::{Body, BodyDataStream, Bytes};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};

use crate::error::{AppError, Result};

/// The most that a form may hold, apart from a file.
pub(super) const MAX_FORM_BYTES: usize = 1024 * 1024;
const LONGEST_SILENCE: Duration = Duration::from_secs(60);
/// How much of a refused body is still read, and for how long.
const MOST_DISCARDED: (usize, Duration) = (128 << 20, Duration::from_secs(20));

/// How many bytes have arrived that are not yet in a file. A multipart parser keeps a part's headers in
/// memory until they end, so a limit on its fields would not be enough.
#[derive(Clone, Default)]
pub(super) struct Held(Arc<AtomicUsize>);

impl Held {
    pub(super) fn release(&self, bytes: usize) {
        self.0.fetch_sub(bytes, Relaxed);
    }
}

/// The body in pieces. It fails once more than `most` bytes are held.
pub(super) fn pieces(body: Body, held: Held, most: usize) -> impl Stream<Item = Result<Bytes>> + Send {
    stream::try_unfold((Unread(body.into_data_stream()), held), move |(mut body, held)| async move {
        if held.0.load(Relaxed) > most {
            return Err(form_too_large());
        }
        let piece = tokio::time::timeout(LONGEST_SILENCE, body.0.next()).await.map_err(cut_short)?;
        let Some(piece) = piece.transpose().map_err(cut_short)? else { return Ok(None) };
        held.0.fetch_add(piece.len(), Relaxed);
        Ok(Some((piece, (body, held))))
    })
}

/// A body that is no form, under a form's limit.
pub async fn whole(body: Body) -> Result<Vec<u8>> {
    pieces(body, Held::default(), MAX_FORM_BYTES).map_ok(Vec::from).try_concat().await
}

/// What is left of it is discarded in the background. Hanging up on a client that is still sending would
/// show it a broken connection in place of the answer.
struct Unread(BodyDataStream);

impl Drop for Unread {
    fn drop(&mut self) {
        let mut rest = std::mem::replace(&mut self.0, Body::empty().into_data_stream());
        let (mut room, patience) = MOST_DISCARDED;
        tokio::spawn(tokio::time::timeout(patience, async move {
            while room > 0
                && let Some(Ok(piece)) = rest.next().await
            {
                room = room.saturating_sub(piece.len());
            }
        }));
    }
}

fn cut_short(_: impl std::error::Error) -> AppError {
    AppError::invalid("", "The form did not arrive whole. Try again.")
}

pub(super) fn form_too_large() -> AppError {
    AppError::TooLarge(format!("A form can hold up to {} MB of text.", MAX_FORM_BYTES >> 20))
}
