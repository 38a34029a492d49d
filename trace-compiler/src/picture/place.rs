//! Places the cells of each row across the page, keeping links as straight as it can.

/// The room for text on a page of rustdoc.
const PAGE: f64 = 930.0;
/// Each goes down the rows and up again.
const SWEEPS: usize = 12;

struct Page<'a> {
    room: f64,
    widths: &'a [f64],
    thin: &'a [bool],
    neighbours: Vec<Vec<usize>>,
    xs: Vec<Option<f64>>,
}

/// Cells that touch, and so move as one.
struct Block {
    cells: usize,
    weight: f64,
    /// How far right of its leftmost place it would like to be.
    offset: f64,
}

/// The middle of each cell. `widths` include the spacing. Cells that are `thin` are parts of links,
/// and give way last.
pub fn place(
    widths: &[f64],
    thin: &[bool],
    rows: &[Vec<usize>],
    steps: &[(usize, usize)],
) -> Vec<f64> {
    let needed = |row: &Vec<usize>| row.iter().map(|&cell| widths[cell]).sum::<f64>();
    let room = rows.iter().map(needed).fold(PAGE, f64::max);
    let mut neighbours = vec![Vec::new(); widths.len()];
    for &(upper, lower) in steps {
        neighbours[upper].push(lower);
        neighbours[lower].push(upper);
    }
    let mut page = Page { room, widths, thin, neighbours, xs: vec![None; widths.len()] };

    // The widest row has the least choice, so the others follow it.
    let by_width = |a: &usize, b: &usize| needed(&rows[*a]).total_cmp(&needed(&rows[*b]));
    let widest = (0..rows.len()).max_by(by_width).unwrap_or(0);
    let (above, below) = rows.split_at(widest);
    below.iter().chain(above.iter().rev()).for_each(|row| page.settle(row));
    for _ in 0..SWEEPS {
        rows.iter().chain(rows.iter().rev()).for_each(|row| page.settle(row));
    }
    page.xs.into_iter().map(Option::unwrap_or_default).collect()
}

impl Page<'_> {
    /// Moves the cells of a row towards those of their neighbours that have a place.
    fn settle(&mut self, row: &[usize]) {
        let (mut blocks, mut leftmost, mut edge) = (Vec::<Block>::new(), Vec::new(), 0.0);
        for &cell in row {
            let middle = edge + self.widths[cell] / 2.0;
            let others = self.neighbours[cell].iter().filter_map(|&it| self.xs[it]).collect();
            let wish = median(others, self.xs[cell].unwrap_or(self.room / 2.0));
            let weight = if self.thin[cell] { 4.0 } else { 1.0 };
            let mut block = Block { cells: 1, weight, offset: wish - middle };
            while let Some(last) = blocks.pop_if(|last| last.offset > block.offset) {
                let weight = last.weight + block.weight;
                let offset = (last.offset * last.weight + block.offset * block.weight) / weight;
                block = Block { cells: last.cells + block.cells, weight, offset };
            }
            blocks.push(block);
            leftmost.push(middle);
            edge += self.widths[cell];
        }
        let offsets = blocks.iter().flat_map(|it| std::iter::repeat_n(it.offset, it.cells));
        for ((&cell, leftmost), offset) in row.iter().zip(leftmost).zip(offsets) {
            self.xs[cell] = Some(leftmost + offset.min(self.room - edge).max(0.0));
        }
    }
}

/// Of two middle values the one nearer to `now`, as a link with one bend beats a link with two.
fn median(mut values: Vec<f64>, now: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    let middle = values.get(values.len().saturating_sub(1) / 2..=values.len() / 2).unwrap_or(&[]);
    let distance = |it: &f64| (it - now).abs();
    middle.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(now)
}
