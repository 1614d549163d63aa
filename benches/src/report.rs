//! Markdown tables, and summaries of ratios.

use std::fmt;

/// A Markdown table that also lines up in a terminal. All columns but the first align right.
#[derive(Debug)]
pub struct Table {
    lines: Vec<Vec<String>>,
}

impl Table {
    /// A table with these headings and no rows.
    pub fn new<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        Self { lines: vec![headings.into_iter().map(String::from).collect()] }
    }

    /// Adds a row, which has a cell for each heading.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let cells: Vec<_> = cells.into_iter().map(|cell| cell.replace('|', r"\|")).collect();
        assert_eq!(cells.len(), self.lines[0].len(), "a row needs one cell for each heading");
        self.lines.push(cells);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest = |column: usize| {
            self.lines.iter().map(|line| line[column].chars().count()).fold(1, usize::max)
        };
        let widths: Vec<_> = (0..self.lines[0].len()).map(widest).collect();
        for (index, line) in self.lines.iter().enumerate() {
            write!(f, "| {:<1$} |", line[0], widths[0])?;
            for (cell, width) in line.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            if index == 0 {
                write!(f, "\n|{}|", "-".repeat(widths[0] + 2))?;
                for width in &widths[1..] {
                    write!(f, "{}:|", "-".repeat(width + 1))?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// One ratio for each row of a table.
#[derive(Debug, Default)]
pub struct Ratios(Vec<(&'static str, f64)>);

impl Ratios {
    /// Records the ratio of `row`.
    pub fn push(&mut self, row: &'static str, ratio: f64) {
        self.0.push((row, ratio));
    }

    /// The ratio of `row`, if it ran.
    pub fn get(&self, row: &str) -> Option<f64> {
        self.0.iter().find(|entry| entry.0 == row).map(|entry| entry.1)
    }

    /// Whether no row ran.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The geometric mean.
    pub fn mean(&self) -> f64 {
        (self.0.iter().map(|entry| entry.1.ln()).sum::<f64>() / self.0.len() as f64).exp()
    }

    /// The row with the lowest ratio. Panics if there are no rows.
    pub fn lowest(&self) -> (&'static str, f64) {
        *self.0.iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("no row ran")
    }

    /// The row with the highest ratio. Panics if there are no rows.
    pub fn highest(&self) -> (&'static str, f64) {
        *self.0.iter().max_by(|a, b| a.1.total_cmp(&b.1)).expect("no row ran")
    }

    /// The middle ratio, or the geometric mean of the middle two.
    pub fn median(&self) -> f64 {
        let mut ratios: Vec<f64> = self.0.iter().map(|entry| entry.1).collect();
        ratios.sort_by(f64::total_cmp);
        (ratios[ratios.len() / 2] * ratios[(ratios.len() - 1) / 2]).sqrt()
    }

    /// The mean, the median and the weakest row, in words.
    pub fn summary(&self) -> String {
        let (row, lowest) = self.lowest();
        let [mean, median, lowest] = [self.mean(), self.median(), lowest].map(times);
        format!("mean {mean}, median {median}, weakest {lowest} ({row})")
    }
}

impl FromIterator<(&'static str, f64)> for Ratios {
    fn from_iter<I: IntoIterator<Item = (&'static str, f64)>>(rows: I) -> Self {
        Self(rows.into_iter().collect())
    }
}

/// A number with about three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}

/// A ratio, as in `2.50x`.
pub fn times(ratio: f64) -> String {
    figure(ratio) + "x"
}
