//! A temporary file that can be sent while it is still being written.

use std::{
    fs::File,
    io::{self, Seek, Write},
    os::unix::fs::FileExt,
    sync::Arc,
};

use axum::body::Body;
use futures_util::stream;
use tokio::sync::watch;

use crate::limits::spawn_blocking;

const CHUNK_BYTES: u64 = 64 << 10;

pub(super) struct Spool {
    file: File,
    written: watch::Sender<u64>,
}

/// Follows a [`Spool`] from its start, however far behind.
pub(super) struct SpoolReader {
    file: Arc<File>,
    written: watch::Receiver<u64>,
    position: u64,
}

impl Spool {
    pub fn new() -> io::Result<(Self, SpoolReader)> {
        let file = tempfile::tempfile()?;
        let (sender, written) = watch::channel(0);
        let reader = SpoolReader { file: Arc::new(file.try_clone()?), written, position: 0 };
        Ok((Self { file, written: sender }, reader))
    }

    pub fn finish(mut self) -> io::Result<File> {
        self.file.rewind()?;
        Ok(self.file)
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        self.written.send_modify(|written| *written += count as u64);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl SpoolReader {
    pub fn bytes_written(&self) -> u64 {
        *self.written.borrow()
    }

    /// It ends when the writer has gone, whether or not that had finished.
    pub fn into_body(self) -> Body {
        Body::from_stream(stream::try_unfold(self, Self::next_chunk))
    }

    async fn next_chunk(mut self) -> io::Result<Option<(Vec<u8>, Self)>> {
        let position = self.position;
        // With the writer gone, it fails at once.
        _ = self.written.wait_for(|written| *written >= position + CHUNK_BYTES).await;
        let length = (self.bytes_written() - position).min(CHUNK_BYTES);
        if length == 0 {
            return Ok(None);
        }
        self.position += length;
        let (file, mut chunk) = (self.file.clone(), vec![0; length as usize]);
        let chunk =
            spawn_blocking(move || file.read_exact_at(&mut chunk, position).map(|()| chunk)).await??;
        Ok(Some((chunk, self)))
    }
}
