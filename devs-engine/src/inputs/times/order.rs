//! Whether `01/02/2026` is in January or in February. Only a flag or another date can tell.

use devs_files::error::quote;

use super::written::{Date, DateOrder, Written};

/// The orders that a file's dates may still have.
pub(super) struct Orders {
    asked: Option<DateOrder>,
    left: Vec<DateOrder>,
    /// The date that last ruled an order out, and its line.
    proof: Option<(String, usize)>,
    /// Every date has been seen, so one that is in doubt will stay so.
    pub(super) is_final: bool,
}

impl Orders {
    pub(super) fn new(asked: Option<DateOrder>) -> Self {
        let left = asked.map_or(DateOrder::ALL.into(), |order| vec![order]);
        Self { asked, left, proof: None, is_final: false }
    }

    /// `None` if a later date may yet tell.
    pub(super) fn read(
        &mut self,
        written: &Written,
        text: &str,
        line: usize,
    ) -> Result<Option<Date>, String> {
        let no_date = || format!("{} is no date of the calendar", quote(text));
        if let Some(date) = written.plain_date(self.asked) {
            return date.map(Some).ok_or_else(no_date);
        }
        let fitting = || self.left.iter().filter_map(|&order| Some((order, written.date(order)?)));
        let readings: Vec<_> = fitting().collect();
        let Some(&(order, date)) = readings.first() else {
            let is_any = DateOrder::ALL.iter().any(|&order| written.date(order).is_some());
            return Err(match (self.asked, &self.proof) {
                (Some(order), _) => format!("{} when read {}", no_date(), order.name()),
                (_, Some((proof, line))) if is_any => format!(
                    "{} and {} on line {line} have their days and months in different orders",
                    quote(text),
                    quote(proof)
                ),
                _ => no_date(),
            });
        };
        if readings.len() < self.left.len() {
            self.left.retain(|&order| written.date(order).is_some());
            self.proof = Some((text.to_owned(), line));
        }
        // A slip such as `32/01/26` must not pass for proof that the year comes first.
        let is_guess = order == DateOrder::Year && self.asked.is_none();
        if !is_guess && readings.iter().all(|(_, other)| *other == date) {
            return Ok(Some(date));
        }
        if !self.is_final {
            return Ok(None);
        }
        let show = |(order, (year, month, day)): &(DateOrder, Date)| {
            format!("{} ({year}-{month:02}-{day:02})", order.name())
        };
        let readings: Vec<_> = readings.iter().map(show).collect();
        Err(format!(
            "{} is ambiguous: it could be {}; say which with --date-order, as in `--date-order {}`",
            quote(text),
            readings.join(" or "),
            order.name()
        ))
    }

    /// What the file's own dates have shown, if that was needed.
    pub(super) fn note(&self) -> Option<String> {
        let ([order], Some((proof, line))) = (&self.left[..], &self.proof) else { return None };
        Some(format!(
            "the dates are read {}, as {} on line {line} shows",
            order.name(),
            quote(proof)
        ))
    }
}
