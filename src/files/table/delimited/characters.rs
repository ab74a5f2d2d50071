//! Decodes a file as it is read, and counts its lines.

use std::io::{self, Read, Seek};

use encoding_rs::{Decoder, Encoding};

use crate::files::encoding::CHUNK_BYTES;

pub struct Characters<R> {
    source: R,
    decoder: Decoder,
    text: String,
    offset: usize,
    finished: bool,
    after_return: bool,
    /// The line that the next character is on.
    pub line: u64,
    /// Whether any bytes so far were replaced by U+FFFD.
    pub lossy: bool,
    /// Whether line ends come as they are written.
    pub verbatim: bool,
}

impl<R: Read + Seek> Characters<R> {
    /// Call `rewind` before reading.
    pub fn new(source: R, encoding: &'static Encoding) -> Self {
        Self {
            source,
            decoder: encoding.new_decoder_with_bom_removal(),
            text: String::new(),
            offset: 0,
            finished: false,
            after_return: false,
            line: 1,
            lossy: false,
            verbatim: false,
        }
    }

    pub fn rewind(&mut self) -> io::Result<()> {
        self.decoder = self.decoder.encoding().new_decoder_with_bom_removal();
        self.text.clear();
        self.offset = 0;
        self.line = 1;
        self.finished = false;
        self.after_return = false;
        self.lossy = false;
        self.source.rewind()
    }

    /// The next character. A line end of any kind comes as one `\n`.
    pub fn read(&mut self) -> io::Result<Option<char>> {
        loop {
            let Some(character) = self.text.get(self.offset..).and_then(|rest| rest.chars().next()) else {
                if self.finished {
                    return Ok(None);
                }
                self.decode_chunk()?;
                continue;
            };
            self.offset = self.offset.saturating_add(character.len_utf8());
            let after_return = std::mem::replace(&mut self.after_return, character == '\r');
            match character {
                '\n' if after_return && self.verbatim => return Ok(Some(character)),
                '\n' if after_return => {}
                '\n' | '\r' => {
                    self.line = self.line.saturating_add(1);
                    return Ok(Some(if self.verbatim { character } else { '\n' }));
                }
                _ => return Ok(Some(character)),
            }
        }
    }

    fn decode_chunk(&mut self) -> io::Result<()> {
        let mut bytes = Vec::new();
        self.finished = self.source.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)? == 0;
        self.text.clear();
        self.offset = 0;
        // With room for the worst case, one call decodes the whole chunk.
        self.text
            .reserve(self.decoder.max_utf8_buffer_length(bytes.len()).ok_or(io::ErrorKind::OutOfMemory)?);
        let (_, _, replaced) = self.decoder.decode_to_string(&bytes, &mut self.text, self.finished);
        self.lossy |= replaced;
        Ok(())
    }
}
