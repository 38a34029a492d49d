//! Orders each row so that few links cross: sorting by barycentre and swapping neighbours, from
//! several shuffled starts.

/// How many cells are ordered in all, over the starts. Macros run unoptimized.
const EFFORT: usize = 2_000;
const MAX_STARTS: usize = 16;
const SWEEPS: usize = 6;

const ABOVE: usize = 0;
const BELOW: usize = 1;

struct Rows {
    rows: Vec<Vec<usize>>,
    /// The place of each cell in its row.
    places: Vec<usize>,
    neighbours: Vec<[Vec<usize>; 2]>,
}

/// `row_of` has the row of each cell, and `steps` lead from a cell to one in the next row.
/// Gives the number of crossings too.
pub fn order(row_of: &[usize], steps: &[(usize, usize)]) -> (usize, Vec<Vec<usize>>) {
    let mut it = Rows {
        rows: vec![Vec::new(); row_of.iter().max().map_or(0, |last| last + 1)],
        places: vec![0; row_of.len()],
        neighbours: vec![Default::default(); row_of.len()],
    };
    row_of.iter().enumerate().for_each(|(cell, &row)| it.rows[row].push(cell));
    for &(upper, lower) in steps {
        it.neighbours[upper][BELOW].push(lower);
        it.neighbours[lower][ABOVE].push(upper);
    }
    let (mut best, mut random) = ((usize::MAX, Vec::new()), Shuffler::default());
    for _ in 0..(EFFORT / row_of.len()).clamp(1, MAX_STARTS) {
        (0..it.rows.len()).for_each(|row| it.renumber(row));
        for sweep in 0..SWEEPS {
            it.sweep(sweep % 2);
            let crossings = it.crossings();
            if crossings == 0 {
                return (0, it.rows);
            } else if crossings < best.0 {
                best = (crossings, it.rows.clone());
            }
        }
        it.rows.iter_mut().for_each(|row| random.shuffle(row));
    }
    best
}

/// Shuffles in the same way every time.
#[derive(Default)]
pub struct Shuffler(u64);

impl Shuffler {
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 1..items.len() {
            self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            items.swap(at, (self.0 >> 33) as usize % (at + 1));
        }
    }
}

impl Rows {
    fn renumber(&mut self, row: usize) {
        self.rows[row].iter().enumerate().for_each(|(place, &cell)| self.places[cell] = place);
    }

    /// Orders each row by its neighbours on one `side`, and then by those on both.
    fn sweep(&mut self, side: usize) {
        let count = self.rows.len();
        let rows = (0..count).map(|row| if side == ABOVE { row } else { count - 1 - row });
        for row in rows.clone() {
            self.rows[row].sort_by_cached_key(|&cell| {
                let others = &self.neighbours[cell][side];
                let sum: usize = others.iter().map(|&other| self.places[other]).sum();
                (64 * sum).checked_div(others.len()).unwrap_or(64 * self.places[cell])
            });
            self.renumber(row);
        }
        for row in rows {
            for at in 1..self.rows[row].len() {
                let (a, b) = (self.rows[row][at - 1], self.rows[row][at]);
                let cost = |a, b| self.crossed(a, b, ABOVE) + self.crossed(a, b, BELOW);
                if cost(b, a) < cost(a, b) {
                    self.rows[row].swap(at - 1, at);
                    self.places.swap(a, b);
                }
            }
        }
    }

    /// How many links of the two cells cross on one side.
    fn crossed(&self, left: usize, right: usize, side: usize) -> usize {
        let mut count = 0;
        for &a in &self.neighbours[left][side] {
            for &b in &self.neighbours[right][side] {
                count += usize::from(self.places[a] > self.places[b]);
            }
        }
        count
    }

    fn crossings(&self) -> usize {
        let mut count = 0;
        for row in &self.rows {
            for (at, &right) in row.iter().enumerate() {
                count +=
                    row[..at].iter().map(|&left| self.crossed(left, right, BELOW)).sum::<usize>();
            }
        }
        count
    }
}
