//! How the finished columns of a factor are kept. The arithmetic is always in double precision.

use crate::memory::List;

/// A factor of more entries, which take 160 MB, is kept in single precision. Its solutions then need refining.
const MOST_DOUBLES: usize = 20_000_000;

#[derive(Clone, Copy)]
pub(super) enum Precision {
    Double,
    /// Two entries in the bits of one number.
    Single,
}

impl Precision {
    pub fn for_entries(entries: usize) -> Self {
        if entries <= MOST_DOUBLES { Self::Double } else { Self::Single }
    }

    /// How many numbers a column takes.
    pub fn length(self, entries: usize) -> usize {
        match self {
            Self::Double => entries,
            Self::Single => entries.div_ceil(2),
        }
    }

    /// Puts a column at the start of `room`, and returns its length there.
    pub fn write(self, column: &[f64], room: &mut [f64]) -> usize {
        let bits = |entry: f64| u64::from((entry as f32).to_bits());
        match self {
            Self::Double => room[..column.len()].copy_from_slice(column),
            Self::Single => {
                let (pairs, odd) = column.as_chunks();
                room.iter_mut()
                    .zip(pairs)
                    .for_each(|(number, &[a, b])| *number = f64::from_bits(bits(a) | bits(b) << 32));
                odd.iter().for_each(|&last| room[pairs.len()] = f64::from_bits(bits(last)));
            }
        }
        self.length(column.len())
    }

    /// The column at the start of `room`.
    #[inline]
    pub fn read<'a>(self, room: &'a [f64], entries: usize, buffer: &'a mut List<[f64; 2]>) -> &'a [f64] {
        let Self::Single = self else { return &room[..entries] };
        let entry = |bits: u64| f64::from(f32::from_bits(bits as u32));
        buffer.clear();
        buffer.extend(
            room[..self.length(entries)].iter().map(|pair| [entry(pair.to_bits()), entry(pair.to_bits() >> 32)]),
        );
        &buffer.as_flattened()[..entries]
    }
}
