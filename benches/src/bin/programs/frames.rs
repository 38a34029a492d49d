//! A decoder that holds its frame inline, as firmware would, and gets each byte by a call of its own.

use std::hint::black_box;

use from_traces::from_traces;

use crate::case::{BY_HAND, Case, MACHINE, TEXT_SIZE, Way};
use crate::random::Random;

const END: u8 = b'\n';
const ESCAPE: u8 = b'z';

#[from_traces(machine)]
fn decoder<const N: usize>() {
    let frame: heapless::Vec<u8, N> = heapless::Vec::new();
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn push() {
        _ = frame.push(byte);
    }

    #[op]
    fn deliver() -> &[u8] {
        &frame
    }

    #[op]
    fn clear() {
        frame.clear();
    }

    flow! { read@plain -> match byte { END => deliver, ESCAPE => read@escaped, _ => push }; }

    trace! { decoder::<2>();
        read@plain(1); push; read@plain(ESCAPE); read@escaped(END); push;
        read@plain(END); deliver -> [1, END]; clear; read@plain(..);
    }
}

#[derive(Default)]
struct ByHand<const N: usize> {
    frame: heapless::Vec<u8, N>,
    is_escaped: bool,
}

impl<const N: usize> ByHand<N> {
    fn resume(&mut self, byte: u8, mut output: impl FnMut(&[u8])) {
        match byte {
            _ if self.is_escaped => {
                _ = self.frame.push(byte);
                self.is_escaped = false;
            }
            END => {
                output(&self.frame);
                self.frame.clear();
            }
            ESCAPE => self.is_escaped = true,
            _ => _ = self.frame.push(byte),
        }
    }
}

fn total<D>(text: &[u8], mut decoder: D, resume: fn(&mut D, u8, &mut usize)) -> usize {
    let (resume, mut total) = (black_box(resume), 0);
    text.iter().for_each(|&byte| resume(&mut decoder, byte, &mut total));
    total
}

fn machine<const N: usize>(text: &[u8]) -> usize {
    total(text, Decoder::<N>::new(), |it, byte, total| {
        it.resume(byte, |frame| *total += frame.len())
    })
}

fn by_hand<const N: usize>(text: &[u8]) -> usize {
    total(text, ByHand::<N>::default(), |it, byte, total| {
        it.resume(byte, |frame| *total += frame.len())
    })
}

type Total = fn(&[u8]) -> usize;

/// The frames are the same whatever the capacity `N`.
pub fn case<const N: usize>(name: &'static str) -> Case {
    let (random, mut text) = (&mut Random(5), Vec::new());
    while text.len() < TEXT_SIZE {
        text.extend(random.run(20).into_iter().take(60));
        text.extend([b'a', END]);
    }
    let ways: [Way<Total>; 2] = [(BY_HAND, by_hand::<N>), (MACHINE, machine::<N>)];
    Case::new(name, &ways, move |total| total(&text))
}
