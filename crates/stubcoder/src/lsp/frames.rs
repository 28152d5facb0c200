//! Cuts the client's byte stream into messages, in bounded memory, and finds the next message after a bad one.

use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};

pub const MESSAGE_LIMIT: usize = 64 << 20;
const HEADER_LIMIT: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub enum Frame {
    Body(Vec<u8>),
    WithoutLength,
    TooLong,
}

/// `None` at the end of the input.
///
/// The body of a refused message is not skipped by its length, which may be the very thing that is wrong. It is read
/// as the start of the next header line instead: JSON holds no raw line break in a string, so it cannot fake one.
pub async fn read(input: &mut (impl AsyncBufRead + Unpin)) -> Option<Frame> {
    let mut length = None;
    loop {
        let line = line_end(input).await?.to_ascii_lowercase();
        if line.trim().is_empty() {
            break;
        }
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse::<u128>().ok();
        }
    }
    match length {
        None => Some(Frame::WithoutLength),
        Some(length) if length > MESSAGE_LIMIT as u128 => Some(Frame::TooLong),
        Some(length) => {
            let mut body = vec![0; length as usize];
            input.read_exact(&mut body).await.ok()?;
            Some(Frame::Body(body))
        }
    }
}

/// Consumes a line of any length and keeps its last bytes.
async fn line_end(input: &mut (impl AsyncBufRead + Unpin)) -> Option<String> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(HEADER_LIMIT));
        (&mut *input).take(1 << 16).read_until(b'\n', &mut line).await.ok().filter(|&count| count > 0)?;
    }
    Some(String::from_utf8_lossy(&line).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOUND: &str = "Content-Length: 2\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n{}";

    async fn frames(input: &str) -> Vec<Frame> {
        let (mut input, mut frames) = (input.as_bytes(), Vec::new());
        while let Some(frame) = read(&mut input).await {
            frames.push(frame);
        }
        frames
    }

    #[tokio::test]
    async fn the_message_after_a_bad_header_is_found() {
        let found = frames(&format!("Content-Length: many\r\n\r\n{{\"a\":1}}{SOUND}")).await;
        assert_eq!(found, [Frame::WithoutLength, Frame::Body(b"{}".into())]);
    }

    #[tokio::test]
    async fn a_message_past_the_limit_is_refused_whatever_its_real_length() {
        for real in [0, (1 << 16) - 8, 1 << 20] {
            let found = frames(&format!("Content-Length: 99999999999\r\n\r\n{}{SOUND}", "x".repeat(real))).await;
            assert_eq!(found, [Frame::TooLong, Frame::Body(b"{}".into())]);
        }
    }

    #[tokio::test]
    async fn a_message_cut_short_is_the_end_of_the_input() {
        assert_eq!(frames("Content-Length: 9\r\n\r\n{}").await, []);
    }
}
