//! A person's picture: a small square.

use std::fs::File;

use image::imageops::FilterType;

pub use crate::files::picture::{HINT, MAX_BYTES};
use crate::{error::Result, files, input::Field};

pub const PICTURE: Field = Field::new("file", "Picture");
const SIDE: u32 = 192;

pub async fn prepare(file: File) -> Result<Vec<u8>> {
    files::picture::to_jpeg(PICTURE, file, |whole| {
        let side = whole.width().min(whole.height());
        let square = whole.crop_imm((whole.width() - side) / 2, (whole.height() - side) / 2, side, side);
        square.resize_exact(SIDE, SIDE, FilterType::Triangle)
    })
    .await
}
