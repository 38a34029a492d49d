//! Narrows a layout towards the width of a page, keeping links as straight as it can.

/// The room for text on a page of rustdoc.
const PAGE: f64 = 930.0;
const SWEEPS: usize = 24;

/// Cells that touch, and so move as one.
struct Block {
    cells: usize,
    weight: f64,
    /// How far right of its leftmost place it would like to be.
    offset: f64,
}

/// `widths` include the spacing. Cells that are `thin` are parts of links, and give way last.
pub fn squeeze(
    xs: &mut [f64],
    widths: &[f64],
    thin: &[bool],
    rows: &[Vec<usize>],
    steps: &[(usize, usize)],
) {
    let needed = |row: &Vec<usize>| row.iter().map(|&cell| widths[cell]).sum::<f64>();
    let room = rows.iter().map(needed).fold(PAGE, f64::max);
    let left = xs.iter().copied().fold(f64::MAX, f64::min);
    let scale = room / (xs.iter().copied().fold(left + room, f64::max) - left);
    xs.iter_mut().for_each(|x| *x = (*x - left) * scale);

    let mut neighbours = vec![Vec::new(); xs.len()];
    for &(upper, lower) in steps {
        neighbours[upper].push(lower);
        neighbours[lower].push(upper);
    }
    for sweep in 0..SWEEPS {
        for at in 0..rows.len() {
            let row = &rows[if sweep % 2 == 0 { at } else { rows.len() - 1 - at }];
            let (mut blocks, mut leftmost, mut edge) = (Vec::<Block>::new(), Vec::new(), 0.0);
            for &cell in row {
                leftmost.push(edge + widths[cell] / 2.0);
                let wish = median(neighbours[cell].iter().map(|&it| xs[it]).collect(), xs[cell]);
                let weight = if thin[cell] { 4.0 } else { 1.0 };
                let mut block =
                    Block { cells: 1, weight, offset: wish - edge - widths[cell] / 2.0 };
                while let Some(last) = blocks.pop_if(|last| last.offset > block.offset) {
                    let weight = last.weight + block.weight;
                    let offset = (last.offset * last.weight + block.offset * block.weight) / weight;
                    block = Block { cells: last.cells + block.cells, weight, offset };
                }
                blocks.push(block);
                edge += widths[cell];
            }
            let offsets = blocks.iter().flat_map(|it| std::iter::repeat_n(it.offset, it.cells));
            for ((&cell, leftmost), offset) in row.iter().zip(leftmost).zip(offsets) {
                xs[cell] = leftmost + offset.min(room - edge).max(0.0);
            }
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
