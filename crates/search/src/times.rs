//! Dates, instants and durations as numbers of milliseconds, so that they can be compared and solved for.

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use stub::Shape;

pub(crate) const DAY: f64 = 86_400_000.0;

/// Since 1970 for a point in time, with a local one taken as UTC. Nothing if the shape is no time.
pub(crate) fn millis(shape: &Shape) -> Option<f64> {
    let Shape::Text(ty, text) = shape else { return None };
    parse(ty.name(), text)
}

pub(crate) fn parse(class: &str, text: &str) -> Option<f64> {
    let local = |time: DateTime| Offset::UTC.to_timestamp(time).ok();
    let instant = match class {
        "java.time.Duration" => return Some(text.parse::<SignedDuration>().ok()?.as_millis() as f64),
        "java.time.Instant" | "java.time.OffsetDateTime" => text.parse().ok(),
        "java.time.LocalDate" => local(text.parse::<Date>().ok()?.into()),
        "java.time.LocalDateTime" => local(text.parse().ok()?),
        _ => None,
    };
    Some(instant?.as_millisecond() as f64)
}

/// Whether the class is one of these times, and would refuse the text.
pub(crate) fn is_malformed(class: &str, text: &str) -> bool {
    print(class, 0.0).is_some() && parse(class, text).is_none()
}

/// The text that the class parses to that time.
pub(crate) fn print(class: &str, millis: f64) -> Option<String> {
    let instant = Timestamp::from_millisecond(millis as i64).ok()?;
    match class {
        "java.time.Duration" => Some(SignedDuration::from_millis(millis as i64).to_string()),
        "java.time.Instant" | "java.time.OffsetDateTime" => Some(instant.to_string()),
        "java.time.LocalDate" => Some(Offset::UTC.to_datetime(instant).date().to_string()),
        "java.time.LocalDateTime" => Some(Offset::UTC.to_datetime(instant).to_string()),
        _ => None,
    }
}

/// The time so many days later.
pub(crate) fn plus_days(shape: &Shape, days: i64) -> Option<Shape> {
    let Shape::Text(ty, _) = shape else { return None };
    Some(Shape::Text(ty.clone(), print(ty.name(), millis(shape)? + days as f64 * DAY)?))
}

#[cfg(test)]
mod tests {
    use stub::Type;

    use super::*;

    #[test]
    fn a_day_later_is_written_as_its_class_parses_it() {
        for (class, before, after) in [
            ("LocalDate", "2024-02-28", "2024-02-29"),
            ("Instant", "2023-12-31T09:00:00Z", "2024-01-01T09:00:00Z"),
            ("LocalDateTime", "2024-03-01T09:30", "2024-03-02T09:30:00"),
            ("Duration", "PT1H", "PT25H"),
        ] {
            let time = |text: &str| Shape::Text(Type::class(&format!("java.time.{class}")), text.into());
            assert_eq!(plus_days(&time(before), 1), Some(time(after)));
        }
    }
}
