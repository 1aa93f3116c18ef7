//! Writes an image as PNG.
//!
//! A report needs a small corner of the format. The `png` crate would add its decoder and three
//! compressors to every model's first build.

use miniz_oxide::deflate::compress_to_vec_zlib;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const BITS_PER_SAMPLE: u8 = 8;
const COMPRESSION_LEVEL: u8 = 6;

// Colour types.
const RGB: u8 = 2;
const INDEXED: u8 = 3;

// Each row starts with the number of its filter.
const FILTER_NONE: u8 = 0;
const FILTER_SUB: u8 = 1;

/// The `pixels` go row by row, and there is at least one.
pub(super) fn encode(width: u32, height: u32, pixels: &[[u8; 3]]) -> Vec<u8> {
    let (colour_type, palette, rows) = match indexed(pixels) {
        Some((palette, indices)) => (INDEXED, Some(palette), plain_rows(&indices, width as usize)),
        None => (RGB, None, difference_rows(pixels, width as usize)),
    };
    let header =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[BITS_PER_SAMPLE, colour_type, 0, 0, 0]];
    let mut png = SIGNATURE.to_vec();
    push_chunk(&mut png, b"IHDR", &header.concat());
    if let Some(palette) = palette {
        push_chunk(&mut png, b"PLTE", palette.as_flattened());
    }
    push_chunk(&mut png, b"IDAT", &compress_to_vec_zlib(&rows, COMPRESSION_LEVEL));
    push_chunk(&mut png, b"IEND", &[]);
    png
}

/// The colours and each pixel's number among them, if they are few enough.
fn indexed(pixels: &[[u8; 3]]) -> Option<(Vec<[u8; 3]>, Vec<u8>)> {
    let (mut palette, mut indices) = (Vec::new(), Vec::with_capacity(pixels.len()));
    for run in pixels.chunk_by(|a, b| a == b) {
        let index = palette.iter().position(|colour| *colour == run[0]).unwrap_or_else(|| {
            palette.push(run[0]);
            palette.len() - 1
        });
        indices.extend(std::iter::repeat_n(u8::try_from(index).ok()?, run.len()));
    }
    Some((palette, indices))
}

fn plain_rows(indices: &[u8], width: usize) -> Vec<u8> {
    let mut rows = Vec::new();
    for row in indices.chunks(width) {
        rows.push(FILTER_NONE);
        rows.extend_from_slice(row);
    }
    rows
}

/// Each pixel less the one to its left, so that a gradient compresses well.
fn difference_rows(pixels: &[[u8; 3]], width: usize) -> Vec<u8> {
    let mut rows = Vec::new();
    for row in pixels.chunks(width) {
        let samples = row.as_flattened();
        rows.push(FILTER_SUB);
        rows.extend_from_slice(&row[0]);
        rows.extend(samples[3..].iter().zip(samples).map(|(own, left)| own.wrapping_sub(*left)));
    }
    rows
}

fn push_chunk(png: &mut Vec<u8>, name: &[u8; 4], data: &[u8]) {
    let length = u32::try_from(data.len()).expect("a large frame is scaled down");
    png.extend_from_slice(&length.to_be_bytes());
    let start = png.len();
    png.extend_from_slice(name);
    png.extend_from_slice(data);
    png.extend_from_slice(&crc32fast::hash(&png[start..]).to_be_bytes());
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    #[test]
    fn another_decoder_reads_the_same_pixels() {
        for (width, height, colours) in
            [(1, 1, 1), (7, 5, 3), (32, 9, 256), (32, 9, 257), (1, 300, 300)]
        {
            let colour = |number: u32| [(number * 37) as u8, (number >> 8) as u8, number as u8];
            let pixels: Vec<_> = (0..width * height).map(|at| colour(at % colours)).collect();
            let mut decoder = png::Decoder::new(Cursor::new(encode(width, height, &pixels)));
            decoder.set_transformations(png::Transformations::EXPAND);
            let mut read = vec![0; pixels.len() * 3];
            let frame = decoder.read_info().unwrap().next_frame(&mut read).unwrap();
            assert_eq!((frame.width, frame.height), (width, height));
            assert_eq!(read, pixels.as_flattened());
        }
    }
}
