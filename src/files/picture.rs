//! Turns an upload into a small JPEG, which keeps none of the original's bytes or metadata.

use std::{fs::File, io::BufReader};

use image::{
    DynamicImage, ImageDecoder, ImageError, ImageReader, ImageResult, Limits, Rgb, RgbImage,
    codecs::jpeg::JpegEncoder,
    error::{LimitError, LimitErrorKind},
    metadata::Orientation,
};

use crate::{
    error::{AppError, Result},
    input::Field,
    limits::{ConcurrencyLimit, spawn_blocking},
};

pub const HINT: &str = "A JPEG, PNG or WebP of up to 5 MB and 50 megapixels.";
pub const MAX_BYTES: u64 = 5 << 20;
const MAX_PIXELS: u64 = 50_000_000;
const MAX_DECODED_BYTES: u64 = 200_000_000;

/// `resize` gets the whole picture, and makes it small.
pub async fn to_jpeg(field: Field, file: File, resize: fn(DynamicImage) -> DynamicImage) -> Result<Vec<u8>> {
    // One at a time, since a small file can take much memory to decode.
    static LIMIT: ConcurrencyLimit = ConcurrencyLimit::new(1);
    let permit = LIMIT.acquire().await?;
    let shrunk = spawn_blocking(move || {
        let _permit = permit;
        shrink(file, resize)
    });
    shrunk.await?.map_err(|error| {
        let problem = match error {
            ImageError::Limits(_) => "This picture has too many pixels. It can have up to 50 megapixels.",
            _ => "This file can't be read as a picture. Choose a JPEG, PNG or WebP.",
        };
        AppError::invalid(field.name, problem)
    })
}

fn shrink(file: File, resize: fn(DynamicImage) -> DynamicImage) -> ImageResult<Vec<u8>> {
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_DECODED_BYTES);
    let mut reader = ImageReader::new(BufReader::new(file)).with_guessed_format()?;
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    if !(1..=MAX_PIXELS).contains(&pixels) || decoder.total_bytes() > MAX_DECODED_BYTES {
        return Err(ImageError::Limits(LimitError::from_kind(LimitErrorKind::DimensionError)));
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut small = resize(DynamicImage::from_decoder(decoder)?);
    small.apply_orientation(orientation);
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, 85).encode_image(&on_white(&small))?;
    Ok(jpeg)
}

/// A JPEG has no transparency, and dropping it would turn a clear background black.
fn on_white(picture: &DynamicImage) -> RgbImage {
    let picture = picture.to_rgba8();
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u32::from);
        Rgb([red, green, blue].map(|value| (255 - (255 - value) * alpha / 255) as u8))
    })
}
