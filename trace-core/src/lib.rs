//! The theory of from-traces as a plain library: programs, their traces, and the way back.
//!
//! It follows section 2 of Maurice Chandoo, "A Systematic Approach to Programming"
//! (arXiv 1808.08989).
//!
//! | Module | Question |
//! |---|---|
//! | [`model`], [`program`] | What is a machine, a program, a trace? |
//! | [`consistency`] | Does any program produce these traces? |
//! | [`trace_graph`], [`coloring`] | Which lines can share a state, and how few states will do? |
//! | [`decision`] | What is the smallest guard that fits? |
//! | [`equivalence`] | Do two programs behave alike? |
//! | [`structure`] | How does a graph become blocks and loops? |
//!
//! Every search takes a [`Budget`](budget::Budget) of steps, so it gives the same answer on every
//! machine.
//!
//! ```
//! use trace_core::budget::Budget;
//! use trace_core::consistency::synthesize;
//! use trace_core::model::{CounterMachine, ExtendedTrace};
//!
//! // One trace of doubling: three times, take one from register 0 and add two to register 1.
//! let machine = CounterMachine { registers: 2 };
//! let (take, add) = (CounterMachine::decrement(0), CounterMachine::increment(1));
//! let trace = ExtendedTrace::new(&machine, vec![3, 0], [take, add, add].repeat(3));
//!
//! let budget = &mut Budget::new(10_000);
//! let double = synthesize(&machine, &[trace], budget)?;
//! assert_eq!(double.states(), 4);
//! assert_eq!(double.run(&machine, vec![21, 0], budget)?.output(), &[0, 42]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

pub mod budget;
pub mod coloring;
pub mod consistency;
pub mod decision;
pub mod equivalence;
pub mod graph;
pub mod logic;
pub mod model;
pub mod program;
pub mod structure;
pub mod trace_graph;
