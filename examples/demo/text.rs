//! Lines of numbers, from text as people and their programs save it.

use crate::common::Result;

/// The lines of a file that hold numbers, each with its number from 1.
pub struct Lines {
    lines: std::vec::IntoIter<(usize, String)>,
    /// The number of the line that was read last.
    current: usize,
}

impl Lines {
    /// Drops comments, blank lines, and any title above the first line of numbers.
    pub fn new(bytes: &[u8]) -> Self {
        let text = decode(bytes).replace("\r\n", "\n").replace('\u{2212}', "-");
        let numbered = (1..).zip(text.split(['\n', '\r']).map(|line| without_comment(line).to_owned()));
        let filled = numbered.filter(|(_, line)| fields(line).next().is_some());
        let lines: Vec<_> = filled.skip_while(|(_, line)| fields(line).any(|field| number(field).is_none())).collect();
        Self { lines: lines.into_iter(), current: 0 }
    }

    /// How many numbers the next line holds.
    pub fn next_length(&self) -> Option<usize> {
        self.lines.as_slice().first().map(|(_, line)| fields(line).count())
    }

    /// The numbers on the next line, which should be `what`.
    pub fn any_numbers(&mut self, what: &str) -> Result<Vec<f64>> {
        let Some((current, line)) = self.lines.next() else {
            let place = if self.current == 0 {
                "no line holds only numbers".into()
            } else {
                format!("the file ends after line {}", self.current)
            };
            return Err(format!("{place}, but {what} should follow").into());
        };
        self.current = current;
        let read = |field: &str| {
            let start: String = field.chars().take(24).collect();
            number(field).ok_or_else(|| self.error(format!("{start:?} in {what} is not a finite number")))
        };
        fields(&line).map(read).collect()
    }

    /// The next line, which must hold exactly `N` numbers.
    pub fn numbers<const N: usize>(&mut self, what: &str) -> Result<[f64; N]> {
        let numbers = self.any_numbers(what)?;
        self.check_length(&numbers, N, what)?;
        Ok(std::array::from_fn(|i| numbers[i]))
    }

    /// The next line, which must hold one count.
    pub fn count(&mut self, what: &str) -> Result<usize> {
        let [count] = self.numbers(what)?;
        self.whole(count, 10_000_000, what)
    }

    /// A number of the current line that must be whole, from 1 to `most`.
    pub fn whole(&self, value: f64, most: usize, what: &str) -> Result<usize> {
        if value.fract() == 0.0 && (1.0..=most as f64).contains(&value) {
            return Ok(value as usize);
        }
        let value = if (1e-6..1e9).contains(&value.abs()) { value.to_string() } else { format!("{value:?}") };
        Err(self.error(format!("{what} is {value}, but must be a whole number from 1 to {most}")))
    }

    pub fn check_length(&self, numbers: &[f64], wanted: usize, what: &str) -> Result<()> {
        let found = numbers.len();
        let hint = if found > wanted { " (commas separate numbers; write decimals with a point)" } else { "" };
        if found == wanted {
            Ok(())
        } else {
            Err(self.error(format!("{what} needs {wanted} numbers, not {found}{hint}")))
        }
    }

    /// Fails if anything follows `what`.
    pub fn finish(mut self, what: &str) -> Result<()> {
        let Some((current, _)) = self.lines.next() else { return Ok(()) };
        self.current = current;
        Err(self.error(format!("more follows the {what} that the file begins by announcing")))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Box<dyn std::error::Error> {
        format!("line {}: {cause}", self.current).into()
    }
}

/// UTF-16 has a byte-order mark, or else a zero beside each ASCII character. Other encodings agree with UTF-8 on
/// all but the text of comments.
fn decode(bytes: &[u8]) -> String {
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ if zeros(1) > bytes.len() / 4 => u16::from_le_bytes,
        _ if zeros(0) > bytes.len() / 4 => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    // Half a character at the end shows that the file was cut short, perhaps inside a number.
    let (pairs, half) = bytes.as_chunks();
    let units = pairs.iter().copied().map(unit).chain(half.iter().map(|_| char::REPLACEMENT_CHARACTER as u16));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

fn without_comment(line: &str) -> &str {
    let end = ["#", "//", "%"].iter().filter_map(|mark| line.find(mark)).min();
    &line[..end.unwrap_or(line.len())]
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    // Besides blanks: separators, a spreadsheet's quotes, a byte-order mark, and the old end-of-file mark.
    line.split(|c: char| c.is_whitespace() || ",;\"\u{feff}\u{1a}".contains(c)).filter(|field| !field.is_empty())
}

fn number(field: &str) -> Option<f64> {
    // Fortran writes exponents with a D.
    field.replace(['d', 'D'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}
