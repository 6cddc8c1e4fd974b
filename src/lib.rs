//! A step-through debugger for recursive block matrix inversion and LU.

mod algorithm;
mod block;
mod machine;
mod ring;
